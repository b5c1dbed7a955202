python_scripts = \
	tests/python/files.py \
	tests/python/handles.py \
	tests/python/imitation.py \
	tests/python/models.py \
	tests/python/names.py \
	tests/python/packing.py
TESTS += $(python_scripts)
EXTRA_DIST += $(python_scripts) tests/python/kit.py tests/compat/python.txt
