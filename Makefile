BUILD ?= build
CFLAGS ?= -O2 -g
FLAGS = -std=c11 -D_DEFAULT_SOURCE -I. -Wall -Wextra -fPIC -fvisibility=hidden -ffp-contract=off -fno-math-errno -pthread

CORE = $(wildcard core/*/*.c)

all: $(CORE:%.c=$(BUILD)/obj/%.o)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CFLAGS) -MMD -MP -c $< -o $@
