# Users' arrays and tables.
noinst_LIBRARIES += libarrays.a
libarrays_a_SOURCES = \
	ref/arrays/archive.c ref/arrays/archive.h \
	ref/arrays/array.c ref/arrays/array.h \
	ref/arrays/broadcast.c ref/arrays/broadcast.h \
	ref/arrays/convert.c ref/arrays/convert.h \
	ref/arrays/elements.c \
	ref/arrays/fortran.c \
	ref/arrays/npy.c \
	ref/arrays/npz.c \
	ref/arrays/read.c ref/arrays/read.h \
	ref/arrays/reading.c ref/arrays/reading.h \
	ref/arrays/safetensors.c \
	ref/arrays/save.c ref/arrays/save.h \
	ref/arrays/stored.c ref/arrays/stored.h \
	ref/arrays/tables.c \
	ref/arrays/text/cell.c ref/arrays/text/cell.h \
	ref/arrays/text/grid.c ref/arrays/text/grid.h \
	ref/arrays/text/outline.c ref/arrays/text/outline.h \
	ref/arrays/text/text.c
ARRAYS_LIBS = libarrays.a $(SUPPORT_LIBS) $(JANSSON_LIBS) $(LIBZIP_LIBS)
