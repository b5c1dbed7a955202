# Recipes for frames and files, which the targets and the kit share.
noinst_LIBRARIES += librecipes.a
librecipes_a_SOURCES = \
	fuzz/harness/coding.c \
	fuzz/harness/files.c \
	fuzz/harness/files.h \
	fuzz/harness/fuzz.h \
	fuzz/harness/input.c \
	fuzz/harness/memory.c \
	fuzz/harness/model.c \
	fuzz/harness/plan.c \
	fuzz/harness/plan.h \
	fuzz/harness/sizes.c \
	fuzz/harness/symbols.c

# `make check` replays the committed inputs. Fuzzing has its own builds: see fuzz/run.
if CAN_WATCH_HEAP
check_PROGRAMS += fuzz/replay.test
TESTS += fuzz/replay.test
endif
fuzz_replay_test_SOURCES = \
	fuzz/harness/arrays.c \
	fuzz/harness/arrays.h \
	fuzz/harness/container.c \
	fuzz/harness/content.c \
	fuzz/harness/cost.c \
	fuzz/harness/formats.c \
	fuzz/harness/reading.c \
	fuzz/harness/replay.c \
	fuzz/harness/targets.h \
	fuzz/targets/bounds.c \
	fuzz/targets/broadcast.c \
	fuzz/targets/calls.c \
	fuzz/targets/claims.c \
	fuzz/targets/engines.c \
	fuzz/targets/file.c \
	fuzz/targets/huge.c \
	fuzz/targets/index.c \
	fuzz/targets/mixed.c \
	fuzz/targets/npy.c \
	fuzz/targets/npz.c \
	fuzz/targets/packing.c \
	fuzz/targets/request.c \
	fuzz/targets/roundtrip.c \
	fuzz/targets/safetensors.c \
	fuzz/targets/salvage.c \
	fuzz/targets/save.c \
	fuzz/targets/scales.c \
	fuzz/targets/sharing.c \
	fuzz/targets/starvation.c \
	fuzz/targets/table_file.c \
	fuzz/targets/tables.c \
	fuzz/targets/terminators.c \
	fuzz/targets/text.c \
	$(WATCHED_HEAP)
fuzz_replay_test_LDFLAGS = $(WRAP_HEAP)
fuzz_replay_test_LDADD = librecipes.a libprotocol.a $(ARRAYS_LIBS) $(LDADD)

EXTRA_DIST += \
	SECURITY.md .clusterfuzzlite .github \
	fuzz/build.mk fuzz/coverage fuzz/plant fuzz/portability fuzz/run \
	fuzz/corpus fuzz/regressions fuzz/dictionaries fuzz/harness/entry.c \
	fuzz/driver/__init__.py \
	fuzz/driver/build.py \
	fuzz/driver/campaign.py \
	fuzz/driver/corpus.py \
	fuzz/driver/engines.py \
	fuzz/driver/fields.py \
	fuzz/driver/findings.py \
	fuzz/driver/large.py \
	fuzz/driver/project.py \
	fuzz/driver/recipes.py \
	fuzz/driver/seeds.py \
	fuzz/driver/user_files.py

include fuzz/kit/Makefile.inc
include tests/faults/Makefile.inc
