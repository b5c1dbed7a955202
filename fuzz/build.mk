# Builds the fuzz targets with any compiler and no configure step. Run it from
# the top folder, with one OUT for each set of flags:
#
#   make -f fuzz/build.mk OUT=.work/mine CC=clang CFLAGS=-O1 .work/mine/replay
#
# $(OUT)/bin/NAME is the target NAME, linked with ENGINE. $(OUT)/replay runs all
# targets on the committed inputs; $(OUT)/replay-library those that need only libc.

# Coverage of the harness would only slow a fuzzer down and mislead it, so it may
# have a compiler and flags that add none.
HARNESS_CC ?= $(CC) $(CFLAGS)
LINK ?= $(CC) $(CFLAGS)
PARSER_LIBS ?= $(shell pkg-config --libs jansson libzip)

FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -Iref/include -Iref -I. -pthread -MMD -MP
LIBS = -lm -pthread $(WRAP_HEAP)
objects = $(patsubst %.c,$(OUT)/%.o,$(wildcard $(1)))

with_parsers = $(shell grep -lE 'serve.h|arrays.h' $(1))
ENTRIES = $(addprefix fuzz/harness/,engine.c entry.c replay.c)

LIBRARY = $(call objects,ref/codec/*.c ref/lib/*.c ref/fast/*.c)
HARNESS = $(call objects,$(filter-out $(ENTRIES),$(wildcard fuzz/harness/*.c)) fuzz/targets/*.c \
	ref/support/random.c tests/faults/heap.c)
PARSER_HARNESS = $(call objects,$(call with_parsers,fuzz/harness/*.c fuzz/targets/*.c))
PARSERS = $(filter-out $(HARNESS),$(call objects,ref/protocol/*.c ref/protocol/json/*.c \
	ref/arrays/*.c ref/arrays/text/*.c ref/support/*.c))

.SECONDARY:
.DELETE_ON_ERROR:

# An engine's view of comparisons is dear, and helps only where an input's own bytes are parsed.
PARSING = $(call objects,ref/lib/parse.c ref/protocol/call.c $(addprefix ref/arrays/,archive.c \
	npy.c reading.c safetensors.c tables.c))
$(filter-out $(PARSING),$(LIBRARY) $(PARSERS)) $(OUT)/tests/fast/emulated.o: FLAGS += $(KERNEL_CFLAGS)

# With EMULATE set, the AVX-512 path's source runs in plain C.
$(OUT)/tests/fast/emulated.o: FLAGS += -Wno-psabi
$(OUT)/fuzzer $(OUT)/replay: $(if $(EMULATE),$(OUT)/tests/fast/emulated.o)

$(OUT)/%.o: %.c
	@mkdir -p $(@D)
	$(if $(filter $@,$(HARNESS) $(call objects,$(ENTRIES))),$(HARNESS_CC),$(CC) $(CFLAGS)) \
		$(FLAGS) -c $< -o $@

$(OUT)/fuzzer $(OUT)/replay $(OUT)/replay-library: \
	WRAP_HEAP = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free

$(OUT)/library.a: $(LIBRARY) $(call objects,ref/support/random.c)
$(OUT)/parsers.a: $(PARSERS)
$(OUT)/%.a:
	rm -f $@ && $(AR) rcs $@ $^

$(OUT)/fuzzer: $(call objects,fuzz/harness/engine.c fuzz/harness/entry.c) $(HARNESS) \
		$(OUT)/parsers.a $(OUT)/library.a
	$(LINK) $(filter %.o,$^) $(filter %.a,$^) $(ENGINE) $(PARSER_LIBS) $(LIBS) -o $@

$(OUT)/bin/%: $(OUT)/fuzzer
	@mkdir -p $(@D)
	ln -f $< $@

$(OUT)/replay: $(OUT)/fuzz/harness/replay.o $(OUT)/tests/tap.o $(HARNESS) $(OUT)/parsers.a \
		$(OUT)/library.a
	$(LINK) $(filter %.o,$^) $(filter %.a,$^) $(PARSER_LIBS) $(LIBS) -o $@

$(OUT)/replay-library: fuzz/harness/replay.c $(OUT)/tests/tap.o \
		$(filter-out $(PARSER_HARNESS),$(HARNESS)) $(OUT)/library.a
	$(CC) $(FLAGS) $(CFLAGS) -DLIBRARY_ONLY $(filter-out %.h,$^) $(LIBS) -o $@

# The golden vectors, exported as a C header, and the program that runs them with libc
# alone. The header is only data, and large, so it is compiled without flags.
$(OUT)/bidipack-vectors: $(call objects,$(filter-out vectors/replay/% vectors/recipes/% %/schema.c, \
		$(wildcard vectors/*.c vectors/*/*.c))) $(OUT)/parsers.a $(OUT)/library.a
	$(LINK) $^ $(PARSER_LIBS) $(LIBS) -o $@

$(OUT)/vectors/generate.o: FLAGS += -I$(OUT)
$(OUT)/vectors/generate.o: $(OUT)/vectors/recipes.inc
$(OUT)/vectors/recipes.inc: vectors/golden/large.recipes
	@mkdir -p $(@D)
	sed 's/["\\?]/\\&/g; s/.*/"&",/' $< >$@

$(OUT)/vectors.h: $(OUT)/bidipack-vectors $(wildcard vectors/golden/*.json)
	$< export --format c --output $@ vectors/golden

$(OUT)/vectors.o: $(VECTORS_HEADER)
	@mkdir -p $(@D)
	$(CC) -DBDP_VECTORS_IMPLEMENTATION -c -x c $< -o $@

$(OUT)/replay-vectors: $(call objects,vectors/replay/*.c ref/protocol/*.c ref/support/names.c) \
		$(VECTORS_OBJECT) $(OUT)/library.a
	$(LINK) $^ $(LIBS) -o $@

-include $(shell find $(OUT) -name '*.d' 2>/dev/null)
