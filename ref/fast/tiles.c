/* Cuts a strip into tiles, and gives each to a kernel. */
#include <string.h>

#include "work.h"

#define STAGED_BYTES 8192  /* of a transposed tile's symbols, and of its indexes */
#define TILE_SYMBOLS 16384 /* at most so many are coded between two looks for a failure */
#define NARROW 8           /* fewer streams than this are faster without vectors */

/* A row of indexes for a pass that has none. */
static const uint8_t TABLE_ZERO[STRIP];

static const uint8_t *index_address(const struct job *job, size_t i)
{
    const uint8_t *indexes = job->pass->indexes;

    return indexes != NULL ? indexes + i * job->index_size : TABLE_ZERO;
}

/* A tile in the caller's arrays, from symbol i. */
static struct tile tile_at(const struct job *job, size_t i, size_t first_row, size_t rows,
                           size_t width)
{
    return (struct tile){
        .indexes = index_address(job, i),
        .symbols = job->symbols + i * job->symbol_size,
        .index_stride = job->pass->indexes != NULL ? job->p->N_s * job->index_size : 0,
        .symbol_stride = job->p->N_s * job->symbol_size,
        .first_row = first_row,
        .rows = rows,
        .width = width,
    };
}

/* Vectors read whole batches, so there must be `slack` after each row. */
static void code_tile(struct strip *strip, const struct tile *tile, bool slack)
{
    const struct job *job = strip->job;
    const struct path *path =
        slack && tile->width >= NARROW ? job->engine->path : bdp_portable_path();

    (job->decoder != NULL ? path->decode : path->encode)(strip, tile);
}

/* How many of the first `width` streams come to `row` before the earliest failure. */
static size_t wanted_width(const struct strip *strip, size_t width, size_t row)
{
    const size_t stop = strip->job->stop;

    while (width > 0 && bdp_position(strip->job, strip->first + width - 1, row) > stop)
        width--;
    return width;
}

/* ---- Interleaved: the caller's arrays are the matrix ------------------- */

/* The last rows lack slack where the arrays end. */
static void code_in_place(struct strip *strip, size_t first_row, size_t rows, size_t width)
{
    const struct job *job = strip->job;
    const size_t N_s = job->p->N_s;
    const size_t start = first_row * N_s + strip->first;
    const size_t reach = (width + BATCH - 1) / BATCH * BATCH;
    size_t safe = rows;

    while (safe > 0 && start + (safe - 1) * N_s + reach > job->pass->count)
        safe--;
    if (safe > 0) {
        const struct tile tile = tile_at(job, start, first_row, safe, width);

        code_tile(strip, &tile, true);
    }
    if (safe < rows) {
        const struct tile tile =
            tile_at(job, start + safe * N_s, first_row + safe, rows - safe, width);

        code_tile(strip, &tile, false);
    }
}

/* A short pass is one tile, and spared the division. */
static void code_band(struct strip *strip)
{
    const struct job *job = strip->job;
    size_t width = strip->width;

    if (job->end - job->row <= TILE_SYMBOLS / STRIP && job->stop == job->pass->count) {
        code_in_place(strip, job->row, job->end - job->row, width);
        return;
    }

    const size_t height = TILE_SYMBOLS / width;

    for (size_t row = job->row; row < job->end && (width = wanted_width(strip, width, row)) > 0;
         row += height)
        code_in_place(strip, row, least(height, job->end - row), width);
}

/* ---- Blocks: the matrix is transposed, a tile at a time ---------------- */

/* A tile's symbols or its indexes, and a batch of zeros after them. */
union stage {
    _Alignas(CACHE_LINE) uint32_t words[STAGED_BYTES / sizeof(uint32_t) + BATCH];
    uint16_t halves[STAGED_BYTES / sizeof(uint16_t)];
    uint8_t bytes[STAGED_BYTES + BATCH * sizeof(uint32_t)];
};

static void code_transposed(struct strip *strip, const size_t *starts, size_t first_row,
                            size_t rows, size_t width)
{
    const struct job *job = strip->job;
    const bool indexed = job->pass->indexes != NULL;
    uint8_t *columns = job->symbols + first_row * job->symbol_size;
    union stage indexes;
    union stage symbols;
    const struct tile tile = {
        .indexes = indexed ? indexes.bytes : TABLE_ZERO,
        .symbols = symbols.bytes,
        .index_stride = indexed ? width * job->index_size : 0,
        .symbol_stride = width * job->symbol_size,
        .first_row = first_row,
        .rows = rows,
        .width = width,
    };

    memset(indexes.bytes + rows * tile.index_stride, 0, BATCH * sizeof(uint32_t));
    memset(symbols.bytes + rows * tile.symbol_stride, 0, BATCH * sizeof(int32_t));
    if (indexed)
        bdp_columns_to_rows(indexes.bytes, index_address(job, first_row), starts, width, rows,
                            job->index_size);
    if (job->encoder != NULL)
        bdp_columns_to_rows(symbols.bytes, columns, starts, width, rows, job->symbol_size);
    code_tile(strip, &tile, true);
    if (job->decoder != NULL)
        bdp_rows_to_columns(columns, symbols.bytes, starts, width, rows, job->symbol_size);
}

/* [FRAME-5] Where each block of the strip begins, and the one after them. This
 * is bdp_position() of row 0, with its remainder carried from block to block. */
static void find_blocks(const struct strip *strip, size_t *starts)
{
    const struct job *job = strip->job;
    const size_t N_s = job->p->N_s;
    size_t remainder = (size_t)((uint64_t)strip->first * job->extras % N_s);

    starts[0] = bdp_position(job, strip->first, 0);
    for (size_t column = 0; column < strip->width; column++) {
        const bool longer = remainder + job->extras >= N_s;

        remainder += job->extras - (longer ? N_s : 0);
        starts[column + 1] = starts[column] + job->rows + longer;
    }
}

static void code_blocks(struct strip *strip)
{
    const struct job *job = strip->job;
    const size_t widest = job->symbol_size > job->index_size ? job->symbol_size : job->index_size;
    const size_t height = STAGED_BYTES / CHUNK / widest;
    size_t starts[CHUNK + 1];
    size_t width = strip->width;

    find_blocks(strip, starts);
    for (size_t row = 0; row < job->rows && (width = wanted_width(strip, width, row)) > 0;
         row += height)
        code_transposed(strip, starts, row, least(height, job->rows - row), width);
}

/* [FRAME-5] The longer blocks are those that would get a symbol from a pass of
 * just the extras. Extra j then ends block k. */
static void code_block_ends(struct strip *strip)
{
    const struct job *job = strip->job;
    const uint64_t extras = job->extras;
    const size_t width = wanted_width(strip, strip->width, job->rows);
    const size_t end = (size_t)((strip->first + width) * extras / job->p->N_s);

    for (size_t j = (size_t)(strip->first * extras / job->p->N_s); j < end; j++) {
        const size_t k = bdp_stream_of(job->p, j, extras);
        struct tile tile = tile_at(job, (k + 1) * job->rows + j, job->rows, 1, 1);

        tile.first_column = k - strip->first;
        code_tile(strip, &tile, false);
    }
}

void bdp_code_strip(struct strip *strip)
{
    const struct job *job = strip->job;

    if (is_transposed(job->p)) {
        if (job->rows > 0)
            code_blocks(strip);
        if (job->extras > 0)
            code_block_ends(strip);
    } else {
        code_band(strip);
        if (job->extras > strip->first && job->end == job->rows)
            code_in_place(strip, job->rows, 1, least(strip->width, job->extras - strip->first));
    }
}
