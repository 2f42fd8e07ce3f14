# The Debian and Ubuntu packages that each kind of target needs.

BUILD_PACKAGES = gcc libc6-dev libsqlite3-dev libspatialite-dev libproj-dev libgdal-dev gdal-data \
	zlib1g-dev
DEMO_PACKAGES = $(BUILD_PACKAGES) sqlite3
TEST_PACKAGES = $(DEMO_PACKAGES) libcmocka-dev libgeos-dev python3 gdal-bin libsqlite3-mod-spatialite
LINT_PACKAGES = $(TEST_PACKAGES) clang-format clang-tidy flake8 mypy
FUZZ_PACKAGES = $(TEST_PACKAGES) clang libclang-rt-dev
BUNDLE_PACKAGES = $(BUILD_PACKAGES) python3 patchelf
WINDOWS_PACKAGES = gcc-mingw-w64-x86-64-win32
# Node often comes from elsewhere than the distribution.
INSTALL_TEST_PACKAGES = $(TEST_PACKAGES) patchelf dpkg-dev git man-db groff-base python3-venv python3-geopandas g++ \
	$(WINDOWS_PACKAGES) gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user $(if $(shell command -v npm),,npm libnode-dev)
SLOW_TEST_PACKAGES = $(TEST_PACKAGES) $(WINDOWS_PACKAGES) wine wine64 python3-qgis qgis-providers \
	fonts-dejavu-core

NEED = tools/make/need-packages
# A second make starts once the packages are there, on all cores unless -j has been given.
SUBMAKE = $(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))
