# What the project's programs share.
noinst_LTLIBRARIES += libcommon.la
libcommon_la_SOURCES = \
	ref/tool/common/names.c ref/tool/common/names.h \
	ref/tool/common/random.c ref/tool/common/random.h \
	ref/tool/common/survey.c ref/tool/common/survey.h
libcommon_la_LIBADD = libcore.la -lm
