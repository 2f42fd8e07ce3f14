## make demo               index a sample town, and query it from the sqlite3 shell
.PHONY: demo run-demo

DEMO_TRIP = 56, 300, 470, 124

demo:
	@$(NEED) $(DEMO_PACKAGES)
	@+$(SUBMAKE) run-demo

run-demo: all
	@tools/demo/create $(TOOL) $(BUILD)/demo.db
	sqlite3 -line $(BUILD)/demo.db ".load $(basename $(EXTENSION))" \
	  "SELECT ehl_distance($(DEMO_TRIP)) AS distance, ehl_path_wkt($(DEMO_TRIP)) AS path"
