/* Arguments that must be refused, whatever the rest of the request holds. */
#include "specimen.h"

#define BOUNDED "bounded.encode bounded.decode"
#define RTC "rtc.encode rtc.decode"
#define STATES "terminate mixed.terminate"
#define JOINS "join mixed.join"
#define FRAMES "frame.encode frame.decode"
#define TABLES FRAMES " mixed.encode mixed.decode"
#define TABLE(offset, cdf) "{'tables':[{'offset':" #offset ",'cdf':[" cdf "]}]}"

/* clang-format off */
const struct fault FAULTS[] = {
    {BOUNDED, "u-zero", "BITS-4", "u is 0.", "{'u':0}"},
    {BOUNDED, "u-negative", "BITS-4", "u is negative.", "{'u':-1}"},
    {"bounded.encode", "n-negative", "BITS-4", "n is negative.", "{'n':-1}"},

    {RTC, "bound-zero", "RTC-7", "The bound is 0.", "{'bound':0}"},
    {RTC, "bound-negative", "RTC-7", "The bound is negative.", "{'bound':-16}"},
    {"rtc.encode", "size-negative", "RTC-7", "The last size is negative.", "{'sizes':[-1]}"},
    {"rtc.decode", "count-zero", "RTC-7", "The count is 0.", "{'count':0}"},
    {"rtc.decode", "count-negative", "RTC-7", "The count is negative.", "{'count':-1}"},

    {"index.encode index.decode", "unknown-code", "IDX-3", "The code is unknown.",
     "{'index':'delta'}"},
    {"index.encode index.decode", "upper-case-code", "IDX-3", "Names are lower-case.",
     "{'index':'RTC'}"},
    {"index.encode", "last-size-zero", "IDX-1", "The last size is 0.", "{'sizes':[0]}"},
    {"index.encode", "last-size-negative", "IDX-1", "The last size is -1.", "{'sizes':[-1]}"},
    {"index.encode", "last-size-wraps", "IDX-2", "The last size is 1 modulo 2^32.",
     "{'sizes':[4294967297]}"},
    {"index.decode", "count-zero", "IDX-3", "The count is 0.", "{'count':0}"},
    {"index.decode", "count-negative", "IDX-3", "The count is negative.", "{'count':-1}"},

    {STATES, "low-negative", "TERM-1", "low is -1.", "{'low':-1}"},
    {STATES, "low-too-high", "TERM-1", "low is 2^32.", "{'low':4294967296}"},
    {STATES, "range-too-low", "TERM-1", "range is 2^24 - 1.", "{'range':16777215}"},
    {STATES, "range-zero", "TERM-1", "range is 0.", "{'range':0}"},
    {STATES, "range-negative", "TERM-1", "range is -1.", "{'range':-1}"},
    {STATES, "range-too-high", "TERM-1", "range is 2^32.", "{'range':4294967296}"},
    {STATES, "range-wraps", "TERM-1", "range is 2^31 modulo 2^32.", "{'range':6442450944}"},

    {"join", "layout-uni", "TERM-8", "The layout uni has no pairs.", "{'layout':'uni'}"},
    {"join", "unknown-layout", "TERM-8", "The layout is unknown.", "{'layout':'bf'}"},
    {JOINS, "forward-range-too-low", "TERM-1", "The forward range is 2^24 - 1.",
     "{'forward':{'body':'12','range':16777215}}"},
    {JOINS, "forward-carry-off-start", "TERM-8", "A carry could leave the forward body.",
     "{'forward':{'body':'ff','low':4294967295}}"},
    {"join", "backward-range-too-low", "TERM-1", "The backward range is 2^24 - 1.",
     "{'backward':{'body':'12','range':16777215}}"},
    {"join", "backward-carry-off-start", "TERM-8", "A carry could leave the backward body.",
     "{'backward':{'body':'ff','low':4294967295}}"},

    {FRAMES, "no-streams", "FRAME-1", "There are no streams.", "{'streams':0}"},
    {FRAMES, "streams-negative", "FRAME-1", "The count of streams is -1.", "{'streams':-1}"},
    {FRAMES " file.encode", "unknown-layout", "FRAME-1", "The layout is unknown.",
     "{'layout':'rf'}"},
    {FRAMES " file.encode", "unknown-index", "FRAME-1", "The index code is unknown.",
     "{'index':'i64'}"},
    {FRAMES " file.encode", "unknown-split", "FRAME-1", "The split is unknown.",
     "{'split':'block'}"},

    {TABLES, "unused-cdf-empty", "TAB-1", "An unused cdf has no entries.", TABLE(0, "")},
    {TABLES, "unused-cdf-of-one", "TAB-1", "An unused cdf has one entry.", TABLE(0, "0")},
    {TABLES, "unused-cdf-of-two", "TAB-1", "An unused cdf has two entries.", TABLE(0, "0,65536")},
    {TABLES, "unused-cdf-starts-at-1", "TAB-2", "An unused cdf starts at 1.",
     TABLE(0, "1,9,65536")},
    {TABLES, "unused-cdf-starts-below-0", "TAB-2", "An unused cdf starts at -1.",
     TABLE(0, "-1,9,65536")},
    {TABLES, "unused-cdf-falls", "TAB-2", "An unused cdf falls by 1.",
     TABLE(0, "0,40000,39999,65536")},
    {TABLES, "unused-cdf-falls-first", "TAB-2", "An unused cdf falls at its first step.",
     TABLE(0, "0,-1,9,65536")},
    {TABLES, "unused-cdf-falls-last", "TAB-2", "An unused cdf falls at its last step.",
     TABLE(0, "0,9,65537,65536")},
    {TABLES, "unused-cdf-entry-wraps", "TAB-2", "An unused cdf is in order only modulo 2^32.",
     TABLE(0, "0,4294967305,65536")},
    {TABLES, "unused-cdf-ends-low", "TAB-2", "An unused cdf ends at 65535.", TABLE(0, "0,9,65535")},
    {TABLES, "unused-cdf-ends-high", "TAB-2", "An unused cdf ends at 65537.",
     TABLE(0, "0,9,65537")},
    {TABLES, "unused-cdf-ends-at-0", "TAB-2", "An unused cdf's 65536 has wrapped to 0.",
     TABLE(0, "0,9,0")},
    {TABLES, "unused-offset-too-low", "TAB-3", "An unused table starts at -2^31 - 1.",
     TABLE(-2147483649, "0,9,99,65536")},
    {TABLES, "unused-offset-too-high", "TAB-3", "An unused table starts at 2^31.",
     TABLE(2147483648, "0,9,65536")},
    {TABLES, "unused-offset-wraps", "TAB-3", "An unused table starts at 2^32.",
     TABLE(4294967296, "0,9,65536")},
    {TABLES, "unused-value-too-high", "TAB-3", "An unused table's last value is 2^31.",
     TABLE(2147483647, "0,9,99,65536")},
    {TABLES, "unused-empty-slot-too-high", "TAB-3",
     "An unused table's last value is 2^31, in an empty slot.", TABLE(2147483647, "0,9,9,65536")},

    {"frame.encode", "symbol-without-index", "PROTO-3", "The last pass has a symbol and no index.",
     "{'passes':[{'symbols':[0],'indexes':[]}]}"},
    {"frame.encode", "index-without-symbol", "PROTO-3", "The last pass has an index and no symbol.",
     "{'passes':[{'symbols':[],'indexes':[0]}]}"},
    {"mixed.encode file.encode", "symbol-too-many", "PROTO-3", "There is one symbol too many.",
     "{'symbols':[0]}"},
    {"mixed.encode", "index-too-many", "PROTO-3", "There is one index too many.",
     "{'indexes':[0]}"},
    {"mixed.decode", "count-negative", "MIX-5", "The count of raw bits is -1.", "{'count':-1}"},

    {"gaussian.table", "table-negative", "GAUSS-3", "There is no table -1.", "{'table':-1}"},
    {"gaussian.indexes", "quiet-nan", "GAUSS-2", "The last scale is a quiet NaN.",
     "{'scales':[2143289344]}"},
    {"gaussian.indexes", "least-nan", "GAUSS-2", "The last scale is the NaN next to infinity.",
     "{'scales':[2139095041]}"},
    {"gaussian.indexes", "negative-nan", "GAUSS-2", "The last scale is a NaN with its sign set.",
     "{'scales':[4286578689]}"},
    {"gaussian.indexes", "pattern-too-wide", "PROTO-2", "The last bit pattern has 33 bits.",
     "{'scales':[5360320512]}"},

    {"file.encode", "unknown-type", "FILE-4", "The element type is unknown.", "{'type':'int4'}"},
    {"file.encode", "stream-count-too-many", "PROTO-3", "There are more stream counts than frames.",
     "{'streams':[1]}"},
    {"file.encode", "axis-negative", "FILE-5", "Two axes are -1.", "{'shape':[-1,-1]}"},

    {"pack unpack", "unknown-layout", "FRAME-1", "The layout is unknown.", "{'layout':'rf'}"},
    {"pack unpack", "unknown-index", "FRAME-1", "The index code is unknown.", "{'index':'i64'}"},
    {"unpack", "padding-negative", "OWN-5", "The padding is -1.", "{'padding':-1}"},
    {"unpack", "padding-too-long", "OWN-5", "A request asks for 256 zeros.", "{'padding':256}"},
    {0},
};
/* clang-format on */

json_t *with_fault(json_t *request, const struct fault *fault)
{
    json_t *patch = parse("%s", fault->patch);

    patched(request, patch);
    json_decref(patch);
    return request;
}
