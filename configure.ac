AC_PREREQ([2.69])
AC_INIT([bidipack],
        m4_esyscmd_s([sed -n 's/^#define BDP_VERSION "\(.*\)"/\1/p' ref/include/bidipack.h]))
AC_CONFIG_SRCDIR([ref/include/bidipack.h])
AC_CONFIG_AUX_DIR([.build-aux])
AC_CONFIG_MACRO_DIRS([.build-aux])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_AWK
AM_PROG_AR
LT_INIT
AC_SYS_LARGEFILE

# The C library has the threads itself, except for glibc before 2.34.
AC_SEARCH_LIBS([pthread_create], [pthread], [], [AC_MSG_ERROR([bidipack needs POSIX threads])])

AC_ARG_ENABLE([tools],
              [AS_HELP_STRING([--disable-tools], [build the library alone, which needs only libc])],
              [], [enable_tools=yes])
AM_CONDITIONAL([TOOLS], [test "$enable_tools" = yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
WARNINGS="-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes"
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR
AS_IF([test "$enable_tools" = yes], [
    PKG_CHECK_MODULES([JANSSON], [jansson], [],
        [AC_MSG_ERROR([the tools need Jansson (Debian: libjansson-dev); or use --disable-tools])])
    PKG_CHECK_MODULES([LIBZIP], [libzip], [],
        [AC_MSG_ERROR([the tools need libzip (Debian: libzip-dev); or use --disable-tools])])
])

# Files get their CRC from libdeflate, or else from zlib, or else from ref/lib/crc.c.
# LIBS carries the choice to bidipack.pc.
AC_ARG_WITH([crc],
            [AS_HELP_STRING([--with-crc=libdeflate|zlib|no], [whose CRC-32 to use (default: the first found)])],
            [], [with_crc=yes])
AC_DEFUN([BDP_TRY_CRC], [
    AS_IF([test -z "$crc" && { test "$with_crc" = yes || test "$with_crc" = $1; }], [
        PKG_CHECK_EXISTS([$1], [
            kept_CPPFLAGS=$CPPFLAGS kept_LIBS=$LIBS
            CPPFLAGS="$CPPFLAGS $($PKG_CONFIG --cflags $1)" LIBS="$($PKG_CONFIG --libs $1) $LIBS"
            AC_LINK_IFELSE([AC_LANG_PROGRAM([@%:@include <$1.h>], [return (int)$2(0, 0, 0);])],
                           [crc=$1; AC_DEFINE([$3])], [CPPFLAGS=$kept_CPPFLAGS LIBS=$kept_LIBS])])])])
crc=
AC_MSG_CHECKING([for a library with CRC-32])
BDP_TRY_CRC([libdeflate], [libdeflate_crc32], [HAVE_LIBDEFLATE])
BDP_TRY_CRC([zlib], [crc32_z], [HAVE_ZLIB])
AC_MSG_RESULT([${crc:-no}])
AS_CASE([$with_crc], [yes | no | "$crc"], [], [AC_MSG_ERROR([--with-crc: cannot use $with_crc])])

# Two tests need more than POSIX, and skip without it. macOS has neither.
bdp_save_CPPFLAGS=$CPPFLAGS bdp_save_LDFLAGS=$LDFLAGS
CPPFLAGS="$CPPFLAGS -D_XOPEN_SOURCE=700" LDFLAGS="$LDFLAGS -Wl,--wrap=malloc"
AC_CACHE_CHECK([for ld --wrap and malloc_usable_size], [bdp_cv_watched_heap],
    [AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <malloc.h>
        void *__real_malloc(size_t size);
        void *__wrap_malloc(size_t size);
        void *__wrap_malloc(size_t size) { return __real_malloc(size); }]],
        [[size_t (*size_of)(void *) = malloc_usable_size; return !size_of(__wrap_malloc(1));]])],
        [bdp_cv_watched_heap=yes], [bdp_cv_watched_heap=no])])
AM_CONDITIONAL([CAN_WATCH_HEAP], [test "$bdp_cv_watched_heap" = yes])
LDFLAGS=$bdp_save_LDFLAGS
AC_CHECK_MEMBERS([struct rusage.ru_maxrss], [], [], [[#include <sys/resource.h>]])
CPPFLAGS=$bdp_save_CPPFLAGS

# Only `make bench` uses htscodecs, as its baseline.
AC_CHECK_HEADER([htscodecs/rANS_static4x16.h], [have_htscodecs=yes])
AM_CONDITIONAL([HTSCODECS], [test "$have_htscodecs" = yes])

# Several Pythons may be on the path; one with NumPy can use the package and run all tests.
AC_ARG_VAR([PYTHON], [the Python 3 that gets the package and runs the tests])
AC_CACHE_CHECK([for a python3 with NumPy], [ac_cv_path_PYTHON],
    [AC_PATH_PROGS_FEATURE_CHECK([PYTHON], [python3],
        [AS_IF(["$ac_path_PYTHON" -c 'import numpy' 2>/dev/null],
               [ac_cv_path_PYTHON=$ac_path_PYTHON ac_path_PYTHON_found=:])],
        [ac_cv_path_PYTHON=python3])])
PYTHON=$ac_cv_path_PYTHON

AC_MSG_CHECKING([where to install the Python package])
pythondir=
AS_IF([test "$enable_tools" = yes && test "$enable_shared" = yes], [
    pythondir=$("$PYTHON" "$srcdir/ref/python/site_folder.py" "$prefix" "$ac_default_prefix" \
        2>&AS_MESSAGE_LOG_FD)])
AC_MSG_RESULT([${pythondir:-nowhere}])
AC_SUBST([pythondir])
AM_CONDITIONAL([PYTHON_PACKAGE], [test -n "$pythondir"])

# The fuzzing kit hides its own names from the user's program, which takes GNU or LLVM objcopy.
AC_CHECK_TOOLS([OBJCOPY], [objcopy])
AM_CONDITIONAL([FUZZ_KIT], [test -n "$OBJCOPY"])

AC_CONFIG_FILES([Makefile fuzz/kit/bidipack-fuzz.pc ref/bidipack.pc])
AC_OUTPUT
