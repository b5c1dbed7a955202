# `make bench DATA=FOLDER`
EXTRA_PROGRAMS += bidipack-bench
CLEANFILES += bidipack-bench$(EXEEXT)
bidipack_bench_SOURCES = \
	tests/bench/baseline.c \
	tests/bench/main.c \
	tests/bench/path.c tests/bench/path.h \
	tests/bench/peak.c tests/bench/peak.h \
	tests/bench/specimen.c tests/bench/specimen.h
bidipack_bench_LDADD = $(ARRAYS_LIBS) -lhtscodecs
EXTRA_DIST += tests/bench/command.py

if HTSCODECS
bench: bidipack-bench$(EXEEXT) bidipack$(EXEEXT)
	@test -d '$(DATA)' || { echo 'make bench needs DATA=FOLDER, a folder with' \
		'NAME.symbols.npy, NAME.scales.npy and NAME.indexes.npy;' \
		'`bidipack sample` makes such files' >&2; exit 2; }
	@./bidipack-bench '$(DATA)'/*.symbols.npy
	@$(PYTHON) $(srcdir)/tests/bench/command.py ./bidipack '$(DATA)'/*.symbols.npy
else
bench:
	@echo 'make bench needs htscodecs (Debian: libhtscodecs-dev); then configure again' >&2; exit 1
endif
