## make test [T=WORD]      run the tests, or those whose path holds WORD
## make test-asan [T=WORD] the same under AddressSanitizer and UBSan
## make test-tsan          the tests of threads under ThreadSanitizer
## make fuzz [T=WORD]      run each fuzz target for FUZZ_SECONDS
.PHONY: test test-asan test-tsan run-tests fuzz run-fuzzers

FUZZ_SECONDS ?= 60

FUZZ_TARGETS = $(call chosen,$(wildcard tests/fuzz/fuzz_*.c))
ifeq ($(VARIANT),tsan)
TESTS = $(call chosen,$(wildcard tests/*/test_*threads*.c))
else
TESTS = $(call chosen,$(filter-out tests/install/%,$(wildcard tests/*/test_*.c tests/*/test_*.py))) $(FUZZ_TARGETS)
endif
programs = $(patsubst %.c,$(BUILD)/%,$(filter %.c,$(1)))

test test-asan test-tsan:
	@$(NEED) $(TEST_PACKAGES)
	@+$(SUBMAKE) run-tests $(patsubst test-%,VARIANT=%,$(filter-out test,$@))

run-tests: $(call programs,$(TESTS)) $(if $(filter %.py,$(TESTS)),all)
	@CC="$(CC)" $(PYTHON) -B tests/run.py --build $(BUILD) --variant $(VARIANT) --jobs $(JOBS) $(TESTS)

$(BUILD)/obj/support.a: $(call objects,$(wildcard tests/support/*.c))

comma = ,
WRAPPED = malloc calloc realloc mmap
area_support = $(call objects,$(wildcard $(dir $(1))support_*.c))
# In the fuzz variant libFuzzer brings main(); in the others, main() replays the kept cases.
FUZZ_MAIN = $(if $(filter fuzz,$(VARIANT)),,$(call objects,tests/fuzz/replay.c))

.SECONDEXPANSION:
$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $$(call area_support,tests/$$*) \
		$$(if $$(findstring fuzz/fuzz_,$$*),$(FUZZ_MAIN)) $(BUILD)/obj/support.a $(ARCHIVES)
	$(SAY)
	$(QUIET)$(LINK) $(if $(filter fuzz,$(VARIANT)),-fsanitize=fuzzer) \
		$(if $(findstring alloc,$(@F)),$(WRAPPED:%=-Wl$(comma)--wrap=%)) \
		-Wl,--start-group $^ -Wl,--end-group -lcmocka -lproj -lgeos_c $(TOOL_LIBS)

fuzz:
	@$(NEED) $(FUZZ_PACKAGES)
	@+$(SUBMAKE) --keep-going run-fuzzers VARIANT=fuzz CC=clang

run-fuzzers: $(FUZZ_TARGETS:tests/fuzz/fuzz_%.c=run-fuzzer-%)

# The growing corpus, the log and any failing input stay under $(BUILD); the kept cases are only read.
run-fuzzer-%: $(BUILD)/tests/fuzz/fuzz_%
	@echo "Fuzzing $* for $(FUZZ_SECONDS) s"
	@mkdir -p $(BUILD)/corpus/$*
	@$< -max_total_time=$(FUZZ_SECONDS) -timeout=20 -artifact_prefix=$(BUILD)/$*- \
		$(BUILD)/corpus/$* $(wildcard tests/fuzz/cases/$*) 2>$(BUILD)/$*.log || \
		{ tail -n 60 $(BUILD)/$*.log; exit 1; }
	@echo "$*: $$(tail -n 1 $(BUILD)/$*.log)"
