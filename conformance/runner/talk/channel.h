/* [PROTO-1] A line to a child and a line back, for several children at once.
 *
 * All three pipes are served in one poll() loop and none blocks, so no child can
 * stall the runner: not by never reading, not by writing before it has read all,
 * and not by flooding either output. */
#ifndef BDP_RUNNER_CHANNEL_H
#define BDP_RUNNER_CHANNEL_H

#include "child.h"
#include "codec/codec.h"
#include "conformance/runner/outcome.h"

#define MAX_REPLY_MIB 64
#define LOG_SIZE 2048

/* Start from {0}, and then start the child. */
struct channel {
    struct child child;
    bool busy; /* from send_line() until await_reply() picks it */
    enum { FOR_A_LINE, FOR_THE_EXIT, EXITED } waits;
    char *request;
    size_t request_size, sent;
    struct buffer reply;
    size_t more_mib;       /* that the reply may take, beyond MAX_REPLY_MIB */
    bool has_line;         /* `reply` holds a whole line that is not blank */
    double patience, left; /* seconds for this request: in all, and still to go */
    char log[LOG_SIZE];    /* the end of standard error since the request */
    size_t log_size;
};

/* send_line() takes over what line_of() made, and starts to send it. */
char *line_of(const json_t *request);
void send_line(struct channel *channel, char *line, double patience);

/* In place of a line each way: the child gets no input, all that it prints goes to the log, and
 * its exit is the reply. */
void await_exit(struct channel *channel, double patience);

/* Serves the busy channels until all have sent their requests, or one has its reply. */
void await_sent(struct channel *channels, size_t count);

/* Serves the busy channels until one has its reply or never will. Returns that
 * one's place, or `count` if none is busy. */
size_t await_reply(struct channel *channels, size_t count);

/* The object that came, as a new reference. Otherwise NULL, with CRASH, TIMEOUT
 * or GARBLED in `outcome`. Either way it fills the outcome's reply and log. */
json_t *take_reply(struct channel *channel, struct outcome *outcome);

/* The last lines of the log, to free; or NULL. */
char *take_log(struct channel *channel);

/* Ends the input, and gives the child a moment to exit. Returns NULL if it did so
 * cleanly, or else what it did. */
char *hang_up(struct channel *channel);

/* Stops the child at once; the channel can then take another. */
void reset_channel(struct channel *channel);

#endif
