# The kit is installed as one object in which only the engines' entry points are global,
# so that none of its names can meet one of the user's.
noinst_LIBRARIES += libkit.a
libkit_a_SOURCES = \
	conformance/runner/inquire/oracle.c \
	fuzz/harness/engine.c fuzz/harness/engine.h \
	fuzz/kit/answers.c \
	fuzz/kit/bidipack-fuzz.h \
	fuzz/kit/kit.h \
	fuzz/kit/main.c \
	fuzz/kit/requests.c
kit_archives = librecipes.a libfresh.a libprotocol.a libsupport.a

fuzz/kit/whole.o: $(libkit_a_OBJECTS) $(kit_archives) libcore.la
	$(AM_V_GEN)$(CC) -r -nostdlib -o $@.tmp $(libkit_a_OBJECTS) $(kit_archives) .libs/libcore.a && \
	$(OBJCOPY) --wildcard --keep-global-symbol='LLVMFuzzer*' $@.tmp $@ && rm $@.tmp
CLEANFILES += fuzz/kit/whole.o

if FUZZ_KIT
lib_LIBRARIES = libbidipack-fuzz.a
include_HEADERS += fuzz/kit/bidipack-fuzz.h
pkgconfig_DATA += fuzz/kit/bidipack-fuzz.pc
kitdir = $(pkgdatadir)/fuzz
dist_kit_DATA = fuzz/kit/example.c
TESTS += tests/fuzz/installed.py
endif
libbidipack_fuzz_a_SOURCES =
libbidipack_fuzz_a_LIBADD = fuzz/kit/whole.o
EXTRA_DIST += tests/fuzz/installed.py tests/fuzz/whole.c
