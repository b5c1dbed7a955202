/* --decoder: a program that is run once for each case, as COMMAND... IN.bdp OUT [INDEXES].
 *
 * A trial keeps its own request. The program gets that as a file (vectors/wrap.h), and what it
 * does is read as an adapter's reply to file.decode. */
#ifndef BDP_RUNNER_DECODER_H
#define BDP_RUNNER_DECODER_H

#include "conformance/runner/choose/suite.h"
#include "conformance/runner/talk/channel.h"

/* ---- cases.c ----------------------------------------------------------- */

/* Leaves the trials that a file can carry, and adds those that are rebuilt from others. */
void keep_file_cases(struct suite *suite);

/* What an adapter in the program's place would say to hello. */
json_t *decoder_greeting(const struct options *options);

/* Gives an open trial its file, if one can carry it. */
void wrap_trial(struct trial *trial);

/* Whether it has a file within the limits. If not, that is its outcome. */
bool admits_file(const struct limits *limits, struct trial *trial);

/* ---- program.c --------------------------------------------------------- */

/* Starts the program on a trial's file, or exits as on a wrong call. Each job has its own folder.
 */
void start_decoder(struct channel *channel, size_t job, char *const *command,
                   const struct trial *file, double patience);

/* Concludes the trial, once await_reply() has picked the channel, which is then free. */
void judge_decoder(struct channel *channel, size_t job, struct trial *trial);

/* ---- scratch.c --------------------------------------------------------- */

/* Made at the first call, and gone with the runner. */
const char *scratch_folder(void);

/* With all that is in it. */
void remove_folder(const char *path);

#endif
