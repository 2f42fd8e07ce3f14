## make install            install under PREFIX (/usr/local), staged in DESTDIR
## make uninstall          remove what make install put there
## make deb                a Debian package, in build/dist
## make wheel              a Python wheel, in build/dist
## make small-wheels       wheels with no command and no PROJ, for older Linux and Windows, in build/dist/small
## make npm                an npm package, in build/dist
## make test-install       try the installs, the packages, Python, Node and aarch64
## make test-slow          try Windows under Wine, glibc 2.28 and QGIS; needs micromamba
.PHONY: install uninstall deb missing-headers bundle wheel small-wheels npm version test-install test-slow

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
BUILDER_HEADERS ?= proj.h spatialite.h zlib.h gdal/gdal.h
BUNDLE = $(BUILD)/bundle/wheel
OBJCOPY ?= $(shell $(CC) -print-prog-name=objcopy)

# One object whose only global names are those of ehl.h, so that nothing clashes with the application's.
$(STATIC_LIBRARY): $(EXT_OBJECTS) $(BUILD)/obj/core.a
	$(SAY)
	$(QUIET)$(CC) -r -nostdlib -o $(BUILD)/obj/ehl.o $^
	$(QUIET)$(OBJCOPY) --localize-hidden $(BUILD)/obj/ehl.o
	$(QUIET)rm -f $@ && $(AR) qcsD $@ $(BUILD)/obj/ehl.o

install: all
	install -D -m 755 $(TOOL) "$(DESTDIR)$(BINDIR)/ehl"
	install -D -m 644 $(EXTENSION) "$(DESTDIR)$(LIBDIR)/ehl.so"
	install -D -m 644 $(STATIC_LIBRARY) "$(DESTDIR)$(LIBDIR)/libehl.a"
	install -D -m 644 $(BUILDER) "$(DESTDIR)$(LIBDIR)/ehl_builder.so"
	install -D -m 644 $(STATIC_BUILDER) "$(DESTDIR)$(LIBDIR)/libehl_builder.a"
	install -D -m 644 ext/ehl.h "$(DESTDIR)$(INCLUDEDIR)/ehl.h"
	install -D -m 644 docs/ehl.1 "$(DESTDIR)$(MANDIR)/man1/ehl.1"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/ehl" "$(DESTDIR)$(LIBDIR)/ehl.so" "$(DESTDIR)$(LIBDIR)/libehl.a" \
		"$(DESTDIR)$(LIBDIR)/ehl_builder.so" "$(DESTDIR)$(LIBDIR)/libehl_builder.a" \
		"$(DESTDIR)$(INCLUDEDIR)/ehl.h" "$(DESTDIR)$(MANDIR)/man1/ehl.1"

deb: all
	@rm -rf $(BUILD)/deb && mkdir -p $(BUILD)/dist
	@$(MAKE) --silent install DESTDIR=$(BUILD)/deb PREFIX=/usr
	@tools/debian/pack $(BUILD)/deb $(VERSION) $(BUILD)/dist $(BUILD)/gen/sonames

# Those that the builder and the tool need, and the compiler does not find.
missing-headers:
	@for header in $(BUILDER_HEADERS); do \
		printf '#if !__has_include(<%s>)\n%s\n#endif\n' $$header $$header; done | $(CC) $(CPPFLAGS) -E -P -x c -

bundle: $(TOOL) $(EXTENSION) $(BUILDER)
	@$(PYTHON) -B tools/bundle/bundle.py $(BUILD) $(BUNDLE)

wheel:
	@$(NEED) $(BUNDLE_PACKAGES)
	@+$(SUBMAKE) bundle
	@rm -f $(BUILD)/dist/*.whl
	@$(PYTHON) -B tools/python/backend.py $(BUILD)/dist $(BUNDLE)

# These two cover Windows as well, if its compiler is installed.
WITH_WINDOWS = $(shell command -v $(WINDOWS_CC))

small-wheels:
	@+$(SUBMAKE) $(EXTENSION) $(BUILDER) $(if $(WITH_WINDOWS),windows)
	@$(PYTHON) -B tools/python/backend.py $(BUILD)/dist/small $(EXTENSION) $(BUILDER)
	@$(if $(WITH_WINDOWS),$(PYTHON) -B tools/python/backend.py $(BUILD)/dist/small $(WINDOWS_DLLS))

npm:
	@$(NEED) $(BUNDLE_PACKAGES)
	@+$(SUBMAKE) bundle BUNDLE=$(BUILD)/bundle/npm $(if $(WITH_WINDOWS),windows)
	@tools/npm/pack $(BUILD)/bundle/npm $(VERSION) $(BUILD)/dist $(if $(WITH_WINDOWS),$(WINDOWS_DLLS))

version:
	@echo $(VERSION)

test-install:
	@$(NEED) $(INSTALL_TEST_PACKAGES)
	@tests/install/fetch node >/dev/null
	@tests/install/fetch aarch64 >/dev/null
	@+$(SUBMAKE) run-tests TESTS="$(call chosen,$(wildcard tests/install/test_*.py))"

test-slow:
	@$(NEED) $(SLOW_TEST_PACKAGES)
	@+$(SUBMAKE) run-tests TESTS="$(call chosen,$(wildcard tests/install/slow/test_*.py))"
