## make windows            the extension for 64-bit Windows, in build/windows/lib; needs mingw-w64
.PHONY: windows

WINDOWS_CC ?= x86_64-w64-mingw32-gcc
WINDOWS_BUILD = $(BUILD)/windows
SQLITE_HEADERS ?= /usr/include

# MinGW's own printf and strtod are exact and know %zu; the format checks describe Microsoft's, so they are off.
# GCC does not align the stack for AVX on Windows, so the assembler turns aligned moves into unaligned ones.
WINDOWS_FLAGS = -D__USE_MINGW_ANSI_STDIO=1 -D_WIN32_WINNT=0x0601 -Wno-format -Wa,-muse-unaligned-vector-move

windows: $(WINDOWS_BUILD)/gen/sqlite3.h $(WINDOWS_BUILD)/gen/sqlite3ext.h
	@+$(MAKE) $(WINDOWS_BUILD)/lib/ehl.dll BUILD=$(WINDOWS_BUILD) CC=$(WINDOWS_CC) AR=$(WINDOWS_CC)-ar \
		CPPFLAGS="$(CPPFLAGS) $(WINDOWS_FLAGS)"

# These two fit any system, unlike the headers beside them.
$(WINDOWS_BUILD)/gen/sqlite3.h $(WINDOWS_BUILD)/gen/sqlite3ext.h: $(WINDOWS_BUILD)/gen/%: $(SQLITE_HEADERS)/%
	$(SAY)
	$(QUIET)cp $< $@

$(BUILD)/lib/ehl.dll: $(LOADABLE_OBJECTS) $(BUILD)/obj/core.a
	$(SAY)
	$(QUIET)$(CC) $(CFLAGS) -shared -static -s -Wl,--gc-sections,--no-insert-timestamp $(LDFLAGS) -o $@ $^
