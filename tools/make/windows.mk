## make windows            the extension and its builder for 64-bit Windows, in build/windows/lib; needs mingw-w64
.PHONY: windows

WINDOWS_CC ?= x86_64-w64-mingw32-gcc
WINDOWS_BUILD = $(BUILD)/windows
HOST_HEADERS ?= /usr/include
# These fit any system, unlike the headers beside them.
PORTABLE_HEADERS = $(addprefix $(WINDOWS_BUILD)/gen/,sqlite3.h sqlite3ext.h proj.h)
WINDOWS_DLLS = $(WINDOWS_BUILD)/lib/ehl.dll $(WINDOWS_BUILD)/lib/ehl_builder.dll

# MinGW's own printf and strtod are exact and know %zu; the format checks describe Microsoft's, so they are off.
# GCC does not align the stack for AVX on Windows, so the assembler turns aligned moves into unaligned ones.
WINDOWS_FLAGS = -D__USE_MINGW_ANSI_STDIO=1 -D_USE_MATH_DEFINES -D_WIN32_WINNT=0x0601 \
	-Wno-format -Wa,-muse-unaligned-vector-move

windows: $(PORTABLE_HEADERS)
	@+$(MAKE) $(WINDOWS_DLLS) BUILD=$(WINDOWS_BUILD) CC=$(WINDOWS_CC) AR=$(WINDOWS_CC)-ar \
		CPPFLAGS="$(CPPFLAGS) $(WINDOWS_FLAGS)" FOR_WINDOWS=yes

$(PORTABLE_HEADERS): $(WINDOWS_BUILD)/gen/%: $(HOST_HEADERS)/%
	$(SAY)
	$(QUIET)cp $< $@

ifdef FOR_WINDOWS
# All of the builder but what reads files through GDAL, SpatiaLite or iconv. Building from SQL opens no file.
FILE_READERS = $(shell grep -rlE 'include .(tools/builder/(gdal/|libraries/(gdal|spatialite))|iconv)' tools/builder)
$(BUILD)/obj/builder.a: $(call objects,$(filter-out $(FILE_READERS),$(call sources,tools/builder)))

$(BUILD)/lib/ehl.dll: $(LOADABLE_OBJECTS) $(BUILD)/obj/core.a
$(BUILD)/lib/ehl_builder.dll: $(BUILD)/obj/tools/builder/library.o $(BUILD)/obj/builder.a $(BUILD)/obj/core.a
$(BUILD)/lib/%.dll:
	$(SAY)
	$(QUIET)$(CC) $(CFLAGS) -shared -static -s -Wl,--gc-sections,--no-insert-timestamp $(LDFLAGS) -o $@ $^

# As PROJ 9 is named in conda and OSGeo4W.
$(BUILD)/gen/sonames/proj.inc:
	$(SAY)
	$(QUIET)echo '"proj_9.dll"' > $@
endif
