## make demo               index a sample town, and query it from the sqlite3 shell
.PHONY: demo

DEMO_TRIP = 56, 300, 470, 124
DEMO_SHELL = sqlite3 $(BUILD)/demo.db ".load $(basename $(EXTENSION))"

demo:
	@$(NEED) $(DEMO_PACKAGES)
	@+$(MAKE) --question all || { echo "Compiling ehl into $(BUILD)/"; $(SUBMAKE) all $(if $(V),,>/dev/null); }
	@tools/demo/create $(TOOL) $(BUILD)/demo.db --quiet
	@echo "Indexed a sample town into $(BUILD)/demo.db. From West Court to the boathouse:"
	@echo
	@$(DEMO_SHELL) ".mode line" \
	  "SELECT ehl_distance($(DEMO_TRIP)) AS distance, ehl_path_wkt($(DEMO_TRIP)) AS path"
	@echo
	@echo "Next, ask for the walk from every home to the market:"
	@echo '  $(DEMO_SHELL) "SELECT name, round(ehl_distance(x, y, 170, 200)) FROM homes"'
