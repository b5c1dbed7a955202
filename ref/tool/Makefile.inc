# What the project's programs share.
noinst_LTLIBRARIES += libcommon.la
libcommon_la_SOURCES = \
	ref/tool/common/input.c ref/tool/common/input.h \
	ref/tool/common/names.c ref/tool/common/names.h \
	ref/tool/common/number.c ref/tool/common/number.h \
	ref/tool/common/output.c ref/tool/common/output.h \
	ref/tool/common/progress.c ref/tool/common/progress.h \
	ref/tool/common/random.c ref/tool/common/random.h \
	ref/tool/common/survey.c ref/tool/common/survey.h
libcommon_la_LIBADD = libcore.la -lm
