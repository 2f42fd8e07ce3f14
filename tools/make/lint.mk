## make lint [T=WORD]      clang-format, clang-tidy, flake8 and mypy
## make format [T=WORD]    rewrite the C files with clang-format
.PHONY: lint run-linters lint-format lint-python format

C_FILES = $(call chosen,$(sort $(shell find core ext tools tests -name '*.[ch]')))
PYTHON_SOURCE = $(sort $(shell find tools -name '*.py'))

lint:
	@$(NEED) $(LINT_PACKAGES)
	@+$(SUBMAKE) --keep-going --output-sync run-linters

run-linters: lint-format lint-python $(patsubst %,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

lint-python:
	@flake8 tools tests
	@$(if $(PYTHON_SOURCE),mypy --strict --no-error-summary --cache-dir $(BUILD)/mypy $(PYTHON_SOURCE))

# The object file stands for the source and every header that it includes.
$(BUILD)/tidy/%.c.ok: $(BUILD)/obj/%.o .clang-tidy
	@mkdir -p $(@D)
	@clang-tidy --quiet $*.c -- $(LANGUAGE) -DSQLITE_CORE -fno-caret-diagnostics
	@touch $@

format:
	clang-format -i $(C_FILES)
