# libfresh.a makes vectors at run time, for bidipack-vectors and the runner.
noinst_LIBRARIES += libfresh.a
libfresh_a_SOURCES = \
	vectors/fresh.h \
	vectors/forge/forge.c vectors/forge/forge.h \
	vectors/forge/file.c \
	vectors/forge/frame.c \
	vectors/forge/index.c \
	vectors/forge/segment.c \
	vectors/forge/stream.c \
	vectors/fresh/damage.c \
	vectors/fresh/draw.c \
	vectors/fresh/facts.c vectors/fresh/facts.h \
	vectors/fresh/faults.c \
	vectors/fresh/own.c \
	vectors/fresh/recipes.c \
	vectors/fresh/requests.c \
	vectors/fresh/specimen.c vectors/fresh/specimen.h \
	vectors/large.h \
	vectors/large/draw.c \
	vectors/large/ending.c \
	vectors/large/make.c vectors/large/make.h \
	vectors/large/request.c \
	vectors/large/stubs.c \
	vectors/large/symbols.c \
	vectors/large/tables.c \
	vectors/limits.h \
	vectors/limits/edges.c \
	vectors/limits/limits.c \
	vectors/limits/needs.c \
	vectors/limits/parts.c vectors/limits/parts.h \
	vectors/wrap.h \
	vectors/wrap/frame.c \
	vectors/wrap/index.c \
	vectors/wrap/state.c \
	vectors/wrap/steps.h \
	vectors/wrap/wrap.c

bin_PROGRAMS += bidipack-vectors
bidipack_vectors_SOURCES = \
	vectors/files.c \
	vectors/generate.c \
	vectors/main.c vectors/program.h \
	vectors/cases/bounded.c \
	vectors/cases/coder.c \
	vectors/cases/escape.c \
	vectors/cases/file.c \
	vectors/cases/frame.c \
	vectors/cases/gaussian.c \
	vectors/cases/index.c \
	vectors/cases/limits.c \
	vectors/cases/mixed.c \
	vectors/cases/own.c \
	vectors/cases/rtc.c \
	vectors/cases/search.c \
	vectors/cases/structure.c \
	vectors/cases/suite.c vectors/cases/suite.h \
	vectors/cases/table.c \
	vectors/cases/term.c \
	vectors/export/binary.c vectors/export/export.h \
	vectors/export/choose.c \
	vectors/export/fields.c \
	vectors/export/files.c \
	vectors/export/header.c \
	vectors/export/readmemh.c \
	vectors/export/trace.c
bidipack_vectors_LDADD = libfresh.a $(PROTOCOL_LIBS)
dist_man_MANS += vectors/bidipack-vectors.1

# The program holds the recipes, each line as a C string.
CLEANFILES += vectors/recipes.inc
vectors/generate.$(OBJEXT): vectors/recipes.inc
vectors/recipes.inc: $(srcdir)/vectors/golden/large.recipes
	$(AM_V_GEN)$(MKDIR_P) vectors && \
		sed 's/["\\?]/\\&/g; s/.*/"&",/' $(srcdir)/vectors/golden/large.recipes >$@

dist_pkgdata_DATA = vectors/schema.json vectors/verilog/bench.v
goldendir = $(pkgdatadir)/vectors
dist_golden_DATA = \
	vectors/golden/bounded.json \
	vectors/golden/coder.json \
	vectors/golden/file.json \
	vectors/golden/frame.json \
	vectors/golden/gaussian.json \
	vectors/golden/index.json \
	vectors/golden/join.json \
	vectors/golden/large.recipes \
	vectors/golden/limits.json \
	vectors/golden/mixed.json \
	vectors/golden/own.json \
	vectors/golden/rtc.json \
	vectors/golden/table.json \
	vectors/golden/terminate.json

# Scripts compile replay themselves, with the compiler and the vectors of their choice.
EXTRA_DIST += \
	vectors/replay/fields.c \
	vectors/replay/main.c \
	vectors/replay/replay.h

check_PROGRAMS += vectors/renew-schema
vectors_renew_schema_SOURCES = vectors/schema.c
vectors_renew_schema_LDADD = $(PROTOCOL_LIBS)

check_PROGRAMS += vectors/renew-recipes
vectors_renew_recipes_SOURCES = \
	vectors/files.c \
	vectors/cases/suite.c \
	vectors/recipes/catalog.c vectors/recipes/catalog.h \
	vectors/recipes/courses.c \
	vectors/recipes/file.c \
	vectors/recipes/index.c \
	vectors/recipes/lanes.c \
	vectors/recipes/late.c \
	vectors/recipes/long.c \
	vectors/recipes/main.c \
	vectors/recipes/quantities.c vectors/recipes/quantities.h \
	vectors/recipes/twins.c
vectors_renew_recipes_LDADD = libfresh.a $(PROTOCOL_LIBS)

golden: bidipack-vectors$(EXEEXT) vectors/renew-schema$(EXEEXT) vectors/renew-recipes$(EXEEXT)
	vectors/renew-schema <$(srcdir)/vectors/schema.json >schema.tmp
	mv schema.tmp $(srcdir)/vectors/schema.json
	./bidipack-vectors golden --output $(srcdir)/vectors/golden
	vectors/renew-recipes $(srcdir)/vectors/golden $(srcdir)/vectors/golden/large.recipes \
		$(srcdir)/docs/quantities.md

# The second implementation on the whole set; `make check` gives it only the small vectors.
check-large: bidipack-conform$(EXEEXT)
	PYTHONDONTWRITEBYTECODE=1 ./bidipack-conform --strict --format text -- \
		$(PYTHON) $(srcdir)/conformance/adapters/python/adapter.py

vector_tests = tests/vectors/export.py tests/vectors/generate.py tests/vectors/large.py
TESTS += $(vector_tests)
EXTRA_DIST += $(vector_tests)
