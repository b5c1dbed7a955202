FROM gcr.io/oss-fuzz-base/base-builder:v1
RUN apt-get update && apt-get install -y make pkg-config zip libjansson-dev libzip-dev
COPY . $SRC/bidipack
COPY .clusterfuzzlite/build.sh $SRC/
WORKDIR $SRC/bidipack
