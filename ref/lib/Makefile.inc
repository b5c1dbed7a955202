libcore_la_SOURCES += \
	ref/lib/internal.h \
	ref/lib/block.c \
	ref/lib/crc.c \
	ref/lib/decoder.c \
	ref/lib/encoder.c \
	ref/lib/file.c \
	ref/lib/gaussian.c \
	ref/lib/histogram.c \
	ref/lib/input.c \
	ref/lib/options.c \
	ref/lib/packer.c \
	ref/lib/packing.c \
	ref/lib/parse.c \
	ref/lib/quantize.c \
	ref/lib/reader.c \
	ref/lib/salvage.c \
	ref/lib/scales.c \
	ref/lib/scales_avx2.c \
	ref/lib/scan.c \
	ref/lib/search.c \
	ref/lib/status.c \
	ref/lib/tables.c \
	ref/lib/writer.c
