# `make` builds the tool and the extension, and installs nothing. `make help` lists the other targets.

# release, asan (with UBSan), tsan or fuzz. Each has a folder of its own.
VARIANT ?= release
BUILD ?= build$(if $(filter-out release,$(VARIANT)),/$(VARIANT))
PYTHON ?= /usr/bin/python3
JOBS ?= $(shell nproc)
VERSION := $(shell sed -n 's/.*EHL_VERSION "\(.*\)"/\1/p' core/base/version.h)

ifeq ($(VARIANT),release)
CFLAGS ?= -O3 -g
else
CFLAGS ?= -O1 -g -fno-omit-frame-pointer
endif
SANITIZE_asan = -fsanitize=address,undefined -fno-sanitize-recover=all
SANITIZE_tsan = -fsanitize=thread
SANITIZE_fuzz = $(SANITIZE_asan) -fsanitize=fuzzer-no-link

# Fused multiply-adds would break the exact predicates, and make an index depend on the processor.
# Packing the x and y of a point into one vector goes through memory, and stalls every query.
# There is no -march: vector code names its own target, and is chosen at run time.
LANGUAGE = -std=c11 -D_DEFAULT_SOURCE -I. -I$(BUILD)/gen -Wall -Wextra
FLAGS = $(LANGUAGE) -fPIC -fvisibility=hidden -ffp-contract=off -fno-math-errno -fno-tree-slp-vectorize -pthread \
	-ffunction-sections -fdata-sections $(SANITIZE_$(VARIANT))
# Link-time optimisation, which distributions put in CFLAGS, gains little here. It would lose the symbol versions
# of ext/old_glibc.c, and the hiding of the static libraries' names.
COMPILE = $(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) -fno-lto -MMD -MP -c $< -o $@
LINK = $(CC) -pthread $(SANITIZE_$(VARIANT)) $(CFLAGS) -Wl,--as-needed,--gc-sections $(LDFLAGS) -o $@
# PROJ, SpatiaLite and GDAL are loaded when an input needs them: see tools/builder/libraries/deferred.h.
BUILDER_LIBS = -ldl -lm
TOOL_LIBS = -lsqlite3 -lz $(BUILDER_LIBS)
# Says what a step makes, and hides its command line unless V=1.
SAY = @mkdir -p $(@D); echo "  $@"
QUIET = $(if $(V),,@)

sources = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
# Those of the files whose path holds $(T).
chosen = $(if $(T),$(foreach file,$(1),$(if $(findstring $(T),$(file)),$(file))),$(1))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

CORE_OBJECTS := $(call objects,$(call sources,core))
TOOL_OBJECTS := $(call objects,$(filter-out tools/main.c,$(call sources,tools)))
# The extension is compiled twice: to call SQLite directly, and to be loaded into it.
EXT_OBJECTS := $(call objects,$(call sources,ext))
LOADABLE_OBJECTS := $(EXT_OBJECTS:$(BUILD)/obj/%=$(BUILD)/obj/loadable/%)
SCHEMAS := $(patsubst %,$(BUILD)/gen/%.inc,$(wildcard schemas/*.sql))

TOOL = $(BUILD)/bin/ehl
EXTENSION = $(BUILD)/lib/ehl.so
STATIC_LIBRARY = $(BUILD)/lib/libehl.a
BUILDER = $(BUILD)/lib/ehl_builder.so
STATIC_BUILDER = $(BUILD)/lib/libehl_builder.a
# Archives, so that each program takes only what it calls: the extension, only the core's query side.
ARCHIVES = $(BUILD)/obj/tools.a $(BUILD)/obj/ext.a $(BUILD)/obj/core.a

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all extension clean help

## make                    the tool, the extension, its builder and their static libraries
all: $(TOOL) $(EXTENSION) $(BUILDER) $(STATIC_LIBRARY) $(STATIC_BUILDER)

## make extension          the extension alone, which needs only SQLite's headers
extension: $(EXTENSION)

$(TOOL): $(BUILD)/obj/tools/main.o $(ARCHIVES)
	$(SAY)
	$(QUIET)$(LINK) $^ $(TOOL_LIBS)

# SQLite makes an extension's names global, so without -Bsymbolic a second copy would call into the first.
$(EXTENSION): $(LOADABLE_OBJECTS) $(BUILD)/obj/core.a
	$(SAY)
	$(QUIET)$(LINK) -shared $(if $(SANITIZE_$(VARIANT)),,-Wl,-z,defs) -Wl,-Bsymbolic $^ -lm

# What ehl_build() loads. It takes only what its entry reaches: no reader of files, and no SQLite.
BUILDER_PARTS = $(BUILD)/obj/tools/builder/library.o $(BUILD)/obj/tools.a $(BUILD)/obj/core.a
$(BUILDER): $(BUILDER_PARTS) $(BUILD)/obj/loadable/ext/old_glibc.o
	$(SAY)
	$(QUIET)$(LINK) -shared $(if $(SANITIZE_$(VARIANT)),,-Wl,-z,defs) -Wl,--exclude-libs,ALL $^ $(BUILDER_LIBS)

# One object whose only global name is the entry, so that nothing clashes with libehl.a or the application.
$(STATIC_BUILDER): $(BUILDER_PARTS)
	$(SAY)
	$(QUIET)$(CC) -r -nostdlib -o $(BUILD)/obj/ehl_builder.o $^
	$(QUIET)$(OBJCOPY) --keep-global-symbol=ehl_builder $(BUILD)/obj/ehl_builder.o
	$(QUIET)rm -f $@ && $(AR) qcsD $@ $(BUILD)/obj/ehl_builder.o

$(BUILD)/obj/core.a: $(CORE_OBJECTS)
$(BUILD)/obj/ext.a: $(EXT_OBJECTS)
$(BUILD)/obj/tools.a: $(TOOL_OBJECTS)
$(BUILD)/obj/%.a:
	$(SAY)
	$(QUIET)rm -f $@ && $(AR) qcsD $@ $^

$(BUILD)/obj/%.o: %.c | $(SCHEMAS)
	$(SAY)
	$(QUIET)$(COMPILE) -DSQLITE_CORE

$(BUILD)/obj/loadable/%.o: %.c | $(SCHEMAS)
	$(SAY)
	$(QUIET)$(COMPILE)

# A schema's text as an array initialiser, with a closing NUL.
$(BUILD)/gen/%.inc: %
	$(SAY)
	$(QUIET){ od -An -v -tx1 $< | sed "s/ \(..\)/'\\\\x\1',/g"; echo 0; } > $@

# The name that linking with a library would have recorded, as a string literal.
$(BUILD)/obj/tools/builder/libraries/proj.o: $(BUILD)/gen/sonames/proj.inc
$(BUILD)/obj/tools/builder/libraries/spatialite.o: $(BUILD)/gen/sonames/spatialite.inc
$(BUILD)/obj/tools/builder/libraries/gdal.o: $(BUILD)/gen/sonames/gdal.inc
$(BUILD)/gen/sonames/%.inc:
	$(SAY)
	$(QUIET)$(CC) $(LDFLAGS) -shared -nostdlib -Wl,--no-as-needed -l$* -o $(@:.inc=.so)
	$(QUIET)readelf -d $(@:.inc=.so) | sed -n 's/.*(NEEDED).*\[\(.*\)\]/"\1"/p' > $@

## make clean              remove build/
clean:
	rm -rf build

help:
	@sed -n 's/^## //p' $(MAKEFILE_LIST)

include $(sort $(wildcard tools/make/*.mk))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
