#!/usr/bin/env bash
# The build for ClusterFuzzLite and OSS-Fuzz, run from the top folder. They choose
# the engine and the sanitizer, through CC, CXX, CFLAGS, CXXFLAGS and
# LIB_FUZZING_ENGINE. The programs go to OUT, and all else to WORK.
set -euo pipefail

build=$WORK/bidipack-${SANITIZER:-address}
rm -rf "$build"
python3 -B -m fuzz.driver.seeds "$build/seeds"

# The programs run in another image, so the libraries that they need go along.
mkdir -p "$OUT/lib"
libraries="$(pkg-config --libs jansson libzip) -Wl,--disable-new-dtags,-rpath,'\$\$ORIGIN/lib'"

for source in fuzz/targets/*.c; do
    target=$(basename "$source" .c)

    # MSan would take all that Jansson and libzip write for uninitialized.
    if [[ ${SANITIZER:-} == memory ]] && grep -qE 'serve.h|arrays.h' "$source"; then
        continue
    fi
    make -s -j"$(nproc)" -f fuzz/build.mk OUT="$build" CC="$CC" CFLAGS="$CFLAGS" \
        LINK="$CXX $CXXFLAGS -Wl,--as-needed" ENGINE="$LIB_FUZZING_ENGINE" \
        PARSER_LIBS="$libraries" "$build/bin/$target"
    cp "$build/bin/$target" "$OUT/"
    ldd "$build/bin/$target" | awk '/lib(jansson|zip|z|bz2|crypto|zstd|lzma)\.so/ { print $3 }' |
        xargs -r cp -t "$OUT/lib"

    mkdir -p "$build/seeds/$target"
    for folder in fuzz/{corpus,regressions}/"$target"; do
        [[ ! -d $folder ]] || cp "$folder"/* "$build/seeds/$target"
    done
    rm -f "$OUT/${target}_seed_corpus.zip"
    zip -qjr "$OUT/${target}_seed_corpus.zip" "$build/seeds/$target"
    printf '[libfuzzer]\nmax_len = 4096\n' >"$OUT/$target.options"
done
cp fuzz/dictionaries/*.dict "$OUT/"
