# The Python package. It has its own copy of the library, as it does after pip
# install, so it needs no search path and can be moved.
python_sources = \
	ref/python/bidipack/__init__.py \
	ref/python/bidipack/_ans.py \
	ref/python/bidipack/_arrays.py \
	ref/python/bidipack/_files.py \
	ref/python/bidipack/_frames.py \
	ref/python/bidipack/_library.py \
	ref/python/bidipack/_packing.py \
	ref/python/bidipack/_tables.py \
	ref/python/bidipack/compressai.py \
	ref/python/bidipack/py.typed
EXTRA_DIST += $(python_sources) ref/python/setup.py ref/python/site_folder.py

if PYTHON_PACKAGE
packagedir = $(pythondir)/bidipack
package_DATA = $(python_sources)
package_LTLIBRARIES = ref/python/bidipack/_core.la
ref_python_bidipack__core_la_SOURCES =
ref_python_bidipack__core_la_LIBADD = libcore.la
ref_python_bidipack__core_la_LDFLAGS = -module -avoid-version -shared -shrext .so -no-undefined

# Python would import even an empty folder.
uninstall-hook:
	rm -rf '$(DESTDIR)$(packagedir)/__pycache__'
	-rmdir '$(DESTDIR)$(packagedir)'
endif
