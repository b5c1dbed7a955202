#!/usr/bin/env bash
# Takes the place of the tests that watch the heap, where configure found no way to.
echo '1..0 # SKIP failing allocations need ld --wrap and malloc_usable_size() in <malloc.h>'
