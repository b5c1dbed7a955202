bin_PROGRAMS += bidipack
bidipack_SOURCES = \
	ref/tool/main.c \
	ref/tool/cli/arguments.c ref/tool/cli/arguments.h \
	ref/tool/cli/flags.c ref/tool/cli/flags.h \
	ref/tool/cli/print_json.c ref/tool/cli/print_json.h \
	ref/tool/commands/bench.c \
	ref/tool/commands/commands.h \
	ref/tool/commands/compare.c \
	ref/tool/commands/decode.c \
	ref/tool/commands/encode.c \
	ref/tool/commands/paper.c \
	ref/tool/commands/plan.c \
	ref/tool/commands/sample.c \
	ref/tool/commands/trace.c \
	ref/tool/commands/verify.c \
	ref/tool/files/bdp_file.c ref/tool/files/bdp_file.h \
	ref/tool/files/frames.c ref/tool/files/frames.h \
	ref/tool/files/inputs.c ref/tool/files/inputs.h \
	ref/tool/files/outputs.c ref/tool/files/outputs.h \
	ref/tool/files/side_information.c ref/tool/files/side_information.h \
	ref/tool/files/symbols.c ref/tool/files/symbols.h \
	ref/tool/measure/checks.c ref/tool/measure/checks.h \
	ref/tool/measure/comparison.c ref/tool/measure/comparison.h \
	ref/tool/measure/escapes.c ref/tool/measure/escapes.h \
	ref/tool/measure/experiments.h \
	ref/tool/measure/frames.c \
	ref/tool/measure/measure.c ref/tool/measure/measure.h \
	ref/tool/measure/overhead.c ref/tool/measure/overhead.h \
	ref/tool/measure/published.h \
	ref/tool/measure/redundancy.c \
	ref/tool/measure/sizes.c ref/tool/measure/sizes.h \
	ref/tool/measure/synthetic.c ref/tool/measure/synthetic.h \
	ref/tool/measure/termination.c \
	ref/tool/commands/inspect/account.c ref/tool/commands/inspect/account.h \
	ref/tool/commands/inspect/inspect.c ref/tool/commands/inspect/inspect.h \
	ref/tool/commands/inspect/json.c \
	ref/tool/commands/inspect/svg.c
bidipack_LDADD = $(ARRAYS_LIBS)
dist_man_MANS += ref/tool/bidipack.1

include tests/tool/Makefile.inc
