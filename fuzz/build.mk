# Builds the fuzz targets with any compiler and no configure step. Run it from
# the top folder, with one OUT for each set of flags:
#
#   make -f fuzz/build.mk OUT=.work/mine CC=clang CFLAGS=-O1 .work/mine/replay
#
# $(OUT)/bin/NAME is the target NAME, linked with ENGINE. $(OUT)/replay runs all
# targets on the committed inputs; $(OUT)/replay-library those that need only libc.

# Coverage of the harness would only slow a fuzzer down and mislead it, so it may
# have a compiler that adds none.
HARNESS_CC ?= $(CC)
LINK ?= $(CC) $(CFLAGS)
PARSER_LIBS ?= $(shell pkg-config --libs jansson libzip)

FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -Iref/include -Iref -I. -pthread -MMD -MP
LIBS = -lm -pthread $(WRAP_HEAP)
objects = $(patsubst %.c,$(OUT)/%.o,$(wildcard $(1)))

LIBRARY = $(call objects,ref/codec/*.c ref/lib/*.c ref/fast/*.c)
PARSERS = $(call objects,ref/protocol/*.c ref/protocol/json/*.c ref/arrays/*.c ref/arrays/text/*.c \
	$(filter-out %/random.c,$(wildcard ref/support/*.c)) fuzz/harness/arrays.c)
HARNESS = $(call objects,$(addprefix fuzz/harness/,coding.c input.c memory.c plan.c) \
	ref/support/random.c tests/faults/heap.c)
TARGETS = $(call objects,fuzz/targets/*.c)
PARSER_TARGETS = $(call objects,$(shell grep -lE 'serve.h|arrays.h' fuzz/targets/*.c))

.SECONDARY:
.DELETE_ON_ERROR:

# For the code that spends its time in arithmetic, not in parsing.
$(call objects,ref/codec/coder.c ref/codec/term.c ref/lib/gaussian.c ref/fast/*.c \
	tests/fast/emulated.c): FLAGS += $(KERNEL_CFLAGS)

# With EMULATE set, the target `engines` runs the AVX-512 path's source in plain C.
$(OUT)/tests/fast/emulated.o: FLAGS += -Wno-psabi
$(OUT)/bin/engines: $(if $(EMULATE),$(OUT)/tests/fast/emulated.o)

$(OUT)/%.o: %.c
	@mkdir -p $(@D)
	$(if $(filter $@,$(HARNESS) %/harness/arrays.o),$(HARNESS_CC),$(CC)) $(CFLAGS) $(FLAGS) -c $< -o $@

$(OUT)/bin/starvation $(OUT)/replay $(OUT)/replay-library: \
	WRAP_HEAP = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free

$(OUT)/library.a: $(HARNESS) $(LIBRARY)
$(OUT)/parsers.a: $(PARSERS)
$(OUT)/%.a:
	rm -f $@ && $(AR) rcs $@ $^

$(OUT)/bin/%: $(OUT)/fuzz/harness/entry.o $(OUT)/fuzz/targets/%.o $(OUT)/parsers.a $(OUT)/library.a
	@mkdir -p $(@D)
	$(LINK) -Wl,--defsym=fuzz_target=fuzz_$* $(filter %.o,$^) $(filter %.a,$^) \
		$(ENGINE) $(PARSER_LIBS) $(LIBS) -o $@

$(OUT)/replay: $(OUT)/fuzz/harness/replay.o $(OUT)/tests/tap.o $(TARGETS) $(OUT)/parsers.a \
		$(OUT)/library.a
	$(LINK) $^ $(PARSER_LIBS) $(LIBS) -o $@

$(OUT)/replay-library: fuzz/harness/replay.c $(OUT)/tests/tap.o \
		$(filter-out $(PARSER_TARGETS),$(TARGETS)) $(OUT)/library.a
	$(CC) $(FLAGS) $(CFLAGS) -DLIBRARY_ONLY $(filter-out %.h,$^) $(LIBS) -o $@

# The golden vectors, exported as a C header, and the program that runs them with libc
# alone. The header is only data, and large, so it is compiled without flags.
$(OUT)/bidipack-vectors: $(call objects,$(filter-out vectors/replay/% %/schema.c,$(wildcard vectors/*.c \
		vectors/*/*.c))) $(OUT)/parsers.a $(OUT)/library.a
	$(LINK) $^ $(PARSER_LIBS) $(LIBS) -o $@

$(OUT)/vectors.h: $(OUT)/bidipack-vectors $(wildcard vectors/golden/*.json)
	$< export --format c --output $@ vectors/golden

$(OUT)/vectors.o: $(VECTORS_HEADER)
	@mkdir -p $(@D)
	$(CC) -DBDP_VECTORS_IMPLEMENTATION -c -x c $< -o $@

$(OUT)/replay-vectors: $(call objects,vectors/replay/*.c ref/protocol/*.c ref/support/names.c) \
		$(VECTORS_OBJECT) $(OUT)/library.a
	$(LINK) $^ $(LIBS) -o $@

-include $(shell find $(OUT) -name '*.d' 2>/dev/null)
