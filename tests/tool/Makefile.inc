TOOL_TESTS = \
	tests/tool/arrays.py \
	tests/tool/claims.py \
	tests/tool/commands.py \
	tests/tool/compare.py \
	tests/tool/failures.py \
	tests/tool/formats.py \
	tests/tool/latents.py \
	tests/tool/paper.py \
	tests/tool/sequences.py \
	tests/tool/text.py
TESTS += $(TOOL_TESTS)
EXTRA_DIST += $(TOOL_TESTS) tests/tool/kit.py

# The command, with the files that tell NaN and infinity from numbers built as if there were none.
check_PROGRAMS += tests/tool/fast-math
tests_tool_fast_math_SOURCES = \
	ref/arrays/array.c ref/arrays/convert.c ref/arrays/text/cell.c ref/support/number.c
tests_tool_fast_math_CFLAGS = $(AM_CFLAGS) -ffast-math
tests_tool_fast_math_LDADD = $(bidipack_OBJECTS) $(ARRAYS_LIBS)
