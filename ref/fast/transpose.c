/* Turns blocks of symbols into rows and back: in squares of 16-byte vectors
 * where there is SSE2, and an element at a time at the edges and elsewhere. */
#include <string.h>

#include "work.h"

#define VECTOR 16 /* bytes */

/* Where a matrix lies row by row, and where column by column. */
struct views {
    uint8_t *matrix, *array;
    const size_t *starts;
    size_t width;
};

static ALWAYS_INLINE uint8_t *in_matrix(struct views views, size_t row, size_t column, size_t size)
{
    return views.matrix + (row * views.width + column) * size;
}

static ALWAYS_INLINE uint8_t *in_array(struct views views, size_t row, size_t column, size_t size)
{
    return views.array + (views.starts[column] + row) * size;
}

#ifdef __SSE2__
#include <emmintrin.h>

#define SQUARES true

static ALWAYS_INLINE void interleave(__m128i *out, __m128i a, __m128i b, size_t size)
{
    out[0] = size == 1   ? _mm_unpacklo_epi8(a, b)
             : size == 2 ? _mm_unpacklo_epi16(a, b)
                         : _mm_unpacklo_epi32(a, b);
    out[1] = size == 1   ? _mm_unpackhi_epi8(a, b)
             : size == 2 ? _mm_unpackhi_epi16(a, b)
                         : _mm_unpackhi_epi32(a, b);
}

/* A perfect shuffle rotates the bits of each element's number by one. After
 * log2(side) of them, the bits of row and column have changed places. */
static ALWAYS_INLINE void move_square(struct views views, size_t row, size_t column, size_t size,
                                      bool to_rows)
{
    const size_t side = VECTOR / size;
    const size_t rounds = (size_t)__builtin_ctz((unsigned)side);
    __m128i lines[5][VECTOR];

#pragma GCC unroll 16
    for (size_t j = 0; j < side; j++)
        memcpy(&lines[0][j],
               to_rows ? in_array(views, row, column + j, size)
                       : in_matrix(views, row + j, column, size),
               VECTOR);
#pragma GCC unroll 4
    for (size_t round = 0; round < rounds; round++) {
#pragma GCC unroll 8
        for (size_t j = 0; j < side / 2; j++)
            interleave(&lines[round + 1][2 * j], lines[round][j], lines[round][j + side / 2], size);
    }
#pragma GCC unroll 16
    for (size_t j = 0; j < side; j++)
        memcpy(to_rows ? in_matrix(views, row + j, column, size)
                       : in_array(views, row, column + j, size),
               &lines[rounds][j], VECTOR);
}
#else
#define SQUARES false
#define move_square(...) (void)0
#endif

static ALWAYS_INLINE void move_all(struct views views, size_t rows, size_t size, bool to_rows)
{
    const size_t side = VECTOR / size;
    const size_t square_rows = SQUARES ? rows - rows % side : 0;
    const size_t square_columns = views.width - views.width % side;

    for (size_t column = 0; column < square_columns; column += side) {
        for (size_t row = 0; row < square_rows; row += side) {
            move_square(views, row, column, size, to_rows);

            /* The next tile's turn: processors do not follow so many columns themselves. */
#pragma GCC unroll 16
            for (size_t j = 0; j < side; j++)
                __builtin_prefetch(
                    ahead(in_array(views, row, column + j, size), (rows + 4 * j) * size));
        }
    }
    for (size_t column = 0; column < views.width; column++) {
        uint8_t *start = in_array(views, 0, column, size);

        for (size_t row = column < square_columns ? square_rows : 0; row < rows; row++) {
            uint8_t *element = in_matrix(views, row, column, size);

            memcpy(to_rows ? element : start + row * size, to_rows ? start + row * size : element,
                   size);
        }
    }
}

/* Each size gets code of its own. */
static ALWAYS_INLINE void move(struct views views, size_t rows, size_t size, bool to_rows)
{
    if (size == 1)
        move_all(views, rows, 1, to_rows);
    else if (size == 2)
        move_all(views, rows, 2, to_rows);
    else
        move_all(views, rows, 4, to_rows);
}

void bdp_columns_to_rows(uint8_t *matrix, const uint8_t *array, const size_t *starts, size_t width,
                         size_t rows, size_t size)
{
    move((struct views){matrix, (uint8_t *)array, starts, width}, rows, size, true);
}

void bdp_rows_to_columns(uint8_t *array, const uint8_t *matrix, const size_t *starts, size_t width,
                         size_t rows, size_t size)
{
    move((struct views){(uint8_t *)matrix, array, starts, width}, rows, size, false);
}
