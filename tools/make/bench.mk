## make bench [MAPS=PATH]  run the experiments on a generated map, or on given maps and folders of them;
##                         PARTS="..." picks some, and BENCH_FLAGS=--help lists them
.PHONY: bench run-bench

bench:
	@$(NEED) $(DEMO_PACKAGES) python3
	@+$(SUBMAKE) run-bench

run-bench: all
	@$(PYTHON) -B tools/bench/suite/experiments.py --build $(BUILD) $(PARTS:%=--part %) $(BENCH_FLAGS) $(MAPS)
