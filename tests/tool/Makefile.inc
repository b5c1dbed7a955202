TOOL_TESTS = \
	tests/tool/arrays.py \
	tests/tool/commands.py \
	tests/tool/compare.py \
	tests/tool/failures.py \
	tests/tool/latents.py \
	tests/tool/paper.py \
	tests/tool/text.py
TESTS += $(TOOL_TESTS)
EXTRA_DIST += $(TOOL_TESTS) tests/tool/kit.py
