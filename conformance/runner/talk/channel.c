#include "channel.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "conformance/runner/quote.h"
#include "reply.h"
#include "support/progress.h"

#define CHUNK_SIZE 65536
#define LOG_LINES 12
#define SLICE_MS 50     /* of one poll() */
#define EXIT_SECONDS 2. /* for a child that should be on its way out */

static bool would_block(void)
{
    return errno == EAGAIN || errno == EINTR;
}

static void write_request(struct channel *channel)
{
    const ssize_t size = write(channel->child.in, channel->request + channel->sent,
                               channel->request_size - channel->sent);

    if (size >= 0)
        channel->sent += (size_t)size;
    else if (!would_block())
        close_stream(&channel->child.in);
}

char *line_of(const json_t *request)
{
    return needed(dump_json(request, "\n"));
}

void send_line(struct channel *channel, char *line, double patience)
{
    free(channel->request);
    channel->request = line;
    channel->request_size = strlen(line);
    channel->sent = channel->reply.size = channel->log_size = 0;
    channel->has_line = false;
    channel->patience = channel->left = patience;
    channel->busy = true;
    write_request(channel);
}

void await_exit(struct channel *channel, double patience)
{
    close_stream(&channel->child.in);
    channel->waits = FOR_THE_EXIT;
    channel->patience = channel->left = patience;
    channel->busy = true;
}

/* Returns how many bytes were there, and closes the stream at its end. */
static size_t read_chunk(int *stream, char chunk[CHUNK_SIZE])
{
    const ssize_t size = *stream >= 0 ? read(*stream, chunk, CHUNK_SIZE) : 0;

    if (size == 0 || (size < 0 && !would_block()))
        close_stream(stream);
    return size > 0 ? (size_t)size : 0;
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

static void read_reply(struct channel *channel)
{
    char chunk[CHUNK_SIZE];
    const size_t size = read_chunk(&channel->child.out, chunk);
    size_t start = 0;

    while (channel->reply.size == 0 && start < size && is_blank(chunk[start]))
        start++;
    if (start == size)
        return;
    bdp_put_bytes(&channel->reply, (struct bytes){(const uint8_t *)chunk + start, size - start});
    needed(channel->reply.failed ? NULL : channel->reply.data);
    channel->has_line |= memchr(chunk + start, '\n', size - start) != NULL;
}

static void log_stream(struct channel *channel, int *stream)
{
    char chunk[CHUNK_SIZE];
    const size_t size = read_chunk(stream, chunk);
    const size_t added = size < LOG_SIZE ? size : LOG_SIZE;
    const size_t room = LOG_SIZE - added;
    const size_t kept = channel->log_size < room ? channel->log_size : room;

    memmove(channel->log, channel->log + channel->log_size - kept, kept);
    memcpy(channel->log + kept, chunk + size - added, added);
    channel->log_size = kept + added;
}

static void read_log(struct channel *channel)
{
    if (channel->waits != FOR_A_LINE)
        log_stream(channel, &channel->child.out);
    log_stream(channel, &channel->child.err);
}

char *take_log(struct channel *channel)
{
    if (channel->child.pid != 0)
        read_log(channel);

    const char *log = channel->log;
    size_t end = channel->log_size;
    char *text = NULL;

    for (size_t lines = 0; lines < LOG_LINES; lines++) {
        while (end > 0 && is_blank(log[end - 1]))
            end--;
        if (end == 0)
            break;

        size_t start = end;

        while (start > 0 && log[start - 1] != '\n')
            start--;

        char *line = printable(log + start, end - start);

        if (text != NULL)
            add_text(&line, "\n%s", text);
        free(text);
        text = line;
        end = start;
    }
    return text;
}

static bool too_long(const struct channel *channel)
{
    return channel->reply.size > (MAX_REPLY_MIB + channel->more_mib) << 20;
}

/* A reply may come before the request is all sent, as when it refuses by the first
 * keys. The rest is sent even so, to keep the next request on a line of its own. */
static bool is_settled(const struct channel *channel)
{
    const bool all_sent = channel->sent == channel->request_size || channel->child.in < 0;

    if (channel->waits != FOR_A_LINE)
        return channel->waits == EXITED || channel->left <= 0;
    return (channel->has_line && all_sent) || channel->child.out < 0 || too_long(channel) ||
           channel->left <= 0;
}

enum { IN, OUT, ERR, STREAMS };

static void watch(const struct channel *channel, struct pollfd streams[STREAMS])
{
    const bool sending = channel->busy && channel->sent < channel->request_size;

    streams[IN] = (struct pollfd){sending ? channel->child.in : -1, POLLOUT, 0};
    streams[OUT] = (struct pollfd){channel->busy ? channel->child.out : -1, POLLIN, 0};
    streams[ERR] = (struct pollfd){channel->busy ? channel->child.err : -1, POLLIN, 0};
}

/* A process closes its pipes a moment before it can be waited for. */
static void attend_exit(struct channel *channel, const struct pollfd streams[STREAMS])
{
    read_log(channel);

    const bool just_closed = (streams[OUT].revents | streams[ERR].revents) != 0 &&
                             channel->child.out < 0 && channel->child.err < 0;

    if (child_ends(&channel->child, just_closed ? 1e-3 * SLICE_MS : 0))
        channel->waits = EXITED;
}

static void attend(struct channel *channel, const struct pollfd streams[STREAMS])
{
    if (streams[IN].revents != 0)
        write_request(channel);
    if (streams[ERR].revents != 0)
        read_log(channel);
    if (streams[OUT].revents != 0) {
        read_reply(channel);
    } else if (streams[IN].revents == 0 && child_ends(&channel->child, 0)) {
        /* A process that it started may hold the pipe open for ever. */
        read_reply(channel);
        if (!channel->has_line)
            close_stream(&channel->child.out);
    }
}

/* A child is charged only for the time in which the runner listens, so neither a
 * slow comparison nor Ctrl-Z can time it out. */
static void listen_once(struct channel *channels, size_t count)
{
    struct pollfd streams[MAX_CHILDREN * STREAMS];
    const double start = seconds_now();

    for (size_t i = 0; i < count; i++)
        watch(&channels[i], streams + i * STREAMS);
    if (poll(streams, (nfds_t)(count * STREAMS), SLICE_MS) < 0 && !would_block())
        fail("cannot wait for the adapter: %s", strerror(errno));
    for (size_t i = 0; i < count; i++) {
        if (channels[i].busy)
            (channels[i].waits == FOR_A_LINE ? attend : attend_exit)(&channels[i],
                                                                     streams + i * STREAMS);
    }

    const double spent = seconds_now() - start;
    const double most = 4e-3 * SLICE_MS;

    for (size_t i = 0; i < count; i++)
        channels[i].left -= spent < most ? spent : most;
}

void await_sent(struct channel *channels, size_t count)
{
    for (;;) {
        bool sending = false;

        for (size_t i = 0; i < count; i++) {
            const struct channel *channel = &channels[i];

            if (channel->busy && is_settled(channel))
                return;
            sending |= channel->busy && channel->sent < channel->request_size;
        }
        if (!sending)
            return;
        listen_once(channels, count);
    }
}

size_t await_reply(struct channel *channels, size_t count)
{
    for (;;) {
        bool any_busy = false;

        for (size_t i = 0; i < count; i++) {
            if (channels[i].busy && is_settled(&channels[i])) {
                channels[i].busy = false;
                return i;
            }
            any_busy = any_busy || channels[i].busy;
        }
        if (!any_busy)
            return count;
        listen_once(channels, count);
    }
}

static char *describe_crash(struct channel *channel)
{
    const bool ended = child_ends(&channel->child, EXIT_SECONDS);

    read_log(channel);

    const int status = stop_child(&channel->child);
    char *end = ended ? describe_end(status) : format("closed its output");
    char *message = format("the adapter %s before it had replied", end);

    free(end);
    return message;
}

static char *describe_timeout(const struct channel *channel)
{
    const char *hint = channel->sent < channel->request_size ? "it has stopped reading the request"
                       : channel->reply.size > 0             ? "its line has no end"
                                                             : "is each reply flushed?";

    return format("no reply within %.4g s; %s", channel->patience, hint);
}

json_t *take_reply(struct channel *channel, struct outcome *outcome)
{
    const char *text = (const char *)channel->reply.data;
    size_t size = channel->reply.size;
    json_t *reply = NULL;

    while (size > 0 && is_blank(text[size - 1]))
        size--;
    if (size > 0)
        outcome->reply = printable(text, size);

    if (too_long(channel))
        conclude(outcome, GARBLED,
                 format("the reply is longer than %zu MiB", MAX_REPLY_MIB + channel->more_mib));
    else if (channel->has_line && (channel->sent == channel->request_size || channel->left > 0))
        reply = parse_reply(text, size, outcome);
    else if (channel->child.out < 0)
        conclude(outcome, CRASH, describe_crash(channel));
    else
        conclude(outcome, TIMEOUT, describe_timeout(channel));

    outcome->log = take_log(channel);
    return reply;
}

char *hang_up(struct channel *channel)
{
    const double deadline = seconds_now() + EXIT_SECONDS;
    bool ended = false;

    channel->reply.size = 0;
    close_stream(&channel->child.in);
    while (!ended && !too_long(channel) && seconds_now() < deadline) {
        ended = child_ends(&channel->child, 1e-3);
        read_reply(channel);
        read_log(channel);
    }

    const int status = stop_child(&channel->child);

    if (channel->reply.size > 0)
        return format("wrote more than its replies");
    if (!ended)
        return format("did not exit");
    return status != 0 ? describe_end(status) : NULL;
}

void reset_channel(struct channel *channel)
{
    stop_child(&channel->child);
    free(channel->request);
    free(channel->reply.data);
    *channel = (struct channel){0};
}
