/* bidipack inspect --svg. The frame's bytes run left to right, to scale, and
 * wrap like text. Each stream is an arrow that points the way it is read. */
#include <inttypes.h>
#include <math.h>

#include "inspect.h"
#include "support/messages.h"
#include "support/names.h"
#include "support/number.h"
#include "support/progress.h"

/* In pixels. */
#define WIDTH 900
#define LEFT 76
#define SPAN 808.0
#define TOP 92
#define TIP 6.0
#define LEAST_MARK 2.5 /* so that one byte of a large frame still shows */
#define DIGIT_WIDTH 6.5

#define STREAMS_IN_ROW 16
#define MAX_ROWS 64
#define TALL_ROWS 8 /* up to this many rows get the full height */

struct map {
    const struct frame_account *account;
    uint64_t rows, row_bytes;
    double scale, height, pitch; /* pixels a byte; of a bar; from row to row */
};

/* Bytes start..end-1 of the frame, as far as they lie in one row. */
struct piece {
    double left, right, top;
};

static struct map make_map(const struct frame_account *account)
{
    const uint64_t bytes = account->cost.bytes;
    const uint64_t wanted = (account->f->p.N_s + STREAMS_IN_ROW - 1) / STREAMS_IN_ROW;
    const uint64_t rows = wanted < MAX_ROWS ? wanted : MAX_ROWS;
    struct map map = {.account = account, .row_bytes = (bytes + rows - 1) / rows};

    map.rows = (bytes + map.row_bytes - 1) / map.row_bytes;
    map.scale = SPAN / (double)map.row_bytes;
    map.height = map.rows <= TALL_ROWS ? 28 : 12;
    map.pitch = map.rows <= TALL_ROWS ? 42 : 18;
    return map;
}

static struct piece piece_in_row(const struct map *map, uint64_t row, uint64_t start, uint64_t end)
{
    const double origin = (double)(row * map->row_bytes);

    return (struct piece){.left = LEFT + fmax(((double)start - origin) * map->scale, 0),
                          .right = LEFT + fmin(((double)end - origin) * map->scale, SPAN),
                          .top = TOP + (double)row * map->pitch};
}

/* ---- Shapes ------------------------------------------------------------ */

enum tip { TIP_NONE, TIP_RIGHT, TIP_LEFT };

static void draw_shape(const char *style, struct piece p, double height, enum tip tip)
{
    const double depth = tip == TIP_NONE ? 0 : fmin(TIP, p.right - p.left);
    const double back = tip == TIP_LEFT ? p.right : p.left;
    const double point = tip == TIP_LEFT ? p.left : p.right;
    const double shoulder = tip == TIP_LEFT ? point + depth : point - depth;

    printf("<path class=\"%s\" d=\"M%.1f %gH%.1fL%.1f %gL%.1f %gH%.1fZ\"/>", style, back, p.top,
           shoulder, point, p.top + height / 2, shoulder, p.top + height, back);
}

static void draw_label(const struct map *map, struct piece p, size_t number)
{
    if (p.right - p.left >= TIP + DIGIT_WIDTH * snprintf(NULL, 0, "%zu", number))
        printf("<text class=\"number\" x=\"%.1f\" y=\"%g\">%zu</text>", (p.left + p.right) / 2,
               p.top + map->height / 2 + 3.5, number);
}

/* A stream or a segment, over as many rows as it takes. Its widest piece has the number. */
static void draw_run(const struct map *map, const char *style, uint64_t start, uint64_t end,
                     enum tip tip, size_t number)
{
    const uint64_t first = start / map->row_bytes;
    const uint64_t last = (end - 1) / map->row_bytes;
    struct piece widest = {0};

    for (uint64_t row = first; start < end && row <= last; row++) {
        const struct piece piece = piece_in_row(map, row, start, end);

        draw_shape(style, piece, map->height,
                   row == (tip == TIP_LEFT ? first : last) ? tip : TIP_NONE);
        if (piece.right - piece.left > widest.right - widest.left)
            widest = piece;
    }
    draw_label(map, widest, number);
}

/* The index or a shared byte: to scale, but never too thin to see. */
static void draw_mark(const struct map *map, const char *style, uint64_t start, uint64_t end)
{
    const double least =
        fmin(LEAST_MARK, SPAN * (double)map->rows / (double)map->account->f->p.N_s / 4);

    for (uint64_t row = start / map->row_bytes; row * map->row_bytes < end; row++) {
        struct piece piece = piece_in_row(map, row, start, end);
        const double growth = fmax(least - (piece.right - piece.left), 0) / 2;

        piece.left -= growth;
        piece.right += growth;
        draw_shape(style, piece, map->height, TIP_NONE);
    }
}

/* ---- The frame --------------------------------------------------------- */

static void draw_streams(const struct map *map, const struct segment *segment, uint64_t start)
{
    for (size_t k = segment->first; k < segment->first + segment->streams; k++) {
        const struct decoder *d = &map->account->f->streams[k];
        const uint64_t L = bdp_stream_end(d).L;
        const uint64_t own = L - segment->shared;
        const uint64_t end = start + segment->b;

        printf("<g><title>stream %zu, %s: %" PRIu64 " byte%s</title>", k, direction_name(d), L,
               plural(L));
        if (d->in.direction == FORWARD)
            draw_run(map, "forward", start, start + own, TIP_RIGHT, k);
        else
            draw_run(map, "backward", end - own, end, TIP_LEFT, k);
        puts("</g>");
    }
}

static void draw_segment(const struct map *map, size_t i)
{
    const struct frame_decoder *f = map->account->f;
    const struct segment segment = segment_of(map->account, i);
    const uint64_t start = f->index_size + segment.h;
    const struct piece entry = piece_in_row(map, start / map->row_bytes, start, start);

    if (map->account->decoded)
        draw_streams(map, &segment, start);
    else
        draw_run(map, "segment", start, start + segment.b, TIP_NONE, i);
    if (segment.shared) {
        const uint64_t end = start + bdp_stream_end(&f->streams[segment.first]).L;

        draw_mark(map, "shared", end - 1, end);
    }
    printf("<path class=\"entry\" d=\"M%.1f %gv%g\"/>\n", entry.left, entry.top - 2,
           map->height + 4);
}

/* ---- Around it --------------------------------------------------------- */

static double draw_key(double x, const char *style, enum tip tip, const char *text)
{
    draw_shape(style, (struct piece){x, x + 18, 58}, 12, tip);
    printf("<text x=\"%g\" y=\"68\">%s</text>\n", x + 24, text);
    return x + 44 + DIGIT_WIDTH * snprintf(NULL, 0, "%s", text);
}

static void draw_legend(const struct frame_account *account)
{
    double x = draw_key(LEFT, "index", TIP_NONE, "index");

    if (!account->decoded) {
        x = draw_key(x, "segment", TIP_NONE, "segment (its streams need the side information)");
    } else {
        x = draw_key(x, "forward", TIP_RIGHT, "forward stream");
        if (account->cost.pairs > 0) {
            x = draw_key(x, "backward", TIP_LEFT,
                         account->f->p.layout == BDP_LAYOUT_FR ? "backward stream, bits reversed"
                                                               : "backward stream");
            x = draw_key(x, "shared", TIP_NONE, "shared byte");
        }
    }
    printf("<path class=\"entry\" d=\"M%g 56v16\"/><text x=\"%g\" y=\"68\">entry point</text>\n", x,
           x + 8);
}

static void draw_heading(const struct frame_account *account, size_t frame)
{
    const struct parameters *p = &account->f->p;
    const struct frame_cost *cost = &account->cost;

    printf(
        "<text class=\"heading\" x=\"%d\" y=\"24\">Frame %zu: %zu bytes in %zu stream%s</text>\n",
        LEFT, frame, cost->bytes, p->N_s, plural(p->N_s));
    printf("<text x=\"%d\" y=\"44\">%s, %s, %s; an index of %zu byte%s", LEFT,
           LAYOUT_NAMES[p->layout], INDEX_NAMES[p->index], SPLIT_NAMES[p->split],
           account->f->index_size, plural(account->f->index_size));
    if (account->decoded && cost->pairs > 0)
        printf("; a shared byte in %zu of %zu pair%s", cost->shared, cost->pairs,
               plural(cost->pairs));
    if (account->decoded && is_finite(frame_overhead(cost)))
        printf("; overhead %.3f%%", 100 * frame_overhead(cost));
    puts("</text>");
}

static void start_picture(const struct map *map)
{
    const double height = TOP + (double)map->rows * map->pitch + 8;

    printf("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%g\" "
           "viewBox=\"0 0 %d %g\" font-family=\"sans-serif\" font-size=\"12\">\n",
           WIDTH, height, WIDTH, height);
    printf("<style>\n"
           ".index{fill:#444} .forward{fill:#8ec5ec} .backward{fill:#f5cf80} .segment{fill:#ddd}\n"
           ".shared{fill:#c1121f} .entry{stroke:#000;stroke-width:%.2f}\n"
           ".heading{font-size:16px;font-weight:bold} .number{font-size:10px;text-anchor:middle}\n"
           ".offset{font-size:10px;text-anchor:end;fill:#555}\n"
           "</style>\n"
           "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
           fmin(1, SPAN * (double)map->rows / (double)map->account->f->p.N_s / 8));
}

void inspect_as_svg(struct coded *file, size_t frame)
{
    if (file->frames == 0)
        fail("%s: it has no frame to draw", file->name);

    const struct frame_account account = account_frame(file, frame);
    const struct map map = make_map(&account);

    progress_clear();
    start_picture(&map);
    draw_heading(&account, frame);
    draw_legend(&account);
    for (uint64_t row = 0; row < map.rows; row++) {
        printf("<text class=\"offset\" x=\"%d\" y=\"%g\">%s%" PRIu64 "</text>\n", LEFT - 8,
               TOP + (double)row * map.pitch + map.height / 2 + 3.5, row == 0 ? "byte " : "",
               row * map.row_bytes);
    }
    for (size_t i = 0; i < bdp_segment_count(&account.f->p); i++)
        draw_segment(&map, i);
    draw_mark(&map, "index", 0, account.f->index_size);
    puts("</svg>");
}
