// An example bench for the export of frame.encode. It runs AC-2 to AC-7 on each good vector and
// compares the state after every symbol with the trace. Run it in the folder of the memories.
module bench;
    `include "sizes.vh"

    `define FIELD(name, starts, file, words) \
        reg signed [63:0] name[0:words - 1]; \
        reg [31:0] starts[0:VECTORS]; \
        initial begin $readmemh({file, ".mem"}, name); $readmemh({file, ".at.mem"}, starts); end

    `FIELD(streams, streams_at, "request.streams", REQUEST_STREAMS_WORDS)
    `FIELD(split, split_at, "request.split", REQUEST_SPLIT_WORDS)
    `FIELD(offset, offset_at, "request.tables.offset", REQUEST_TABLES_OFFSET_WORDS)
    `FIELD(cdf, cdf_at, "request.tables.cdf", REQUEST_TABLES_CDF_WORDS)
    `FIELD(entries, entries_at, "request.tables.cdf.lengths", REQUEST_TABLES_CDF_LENGTHS_WORDS)
    `FIELD(symbols, symbols_at, "request.passes.symbols", REQUEST_PASSES_SYMBOLS_WORDS)
    `FIELD(indexes, indexes_at, "request.passes.indexes", REQUEST_PASSES_INDEXES_WORDS)
    `FIELD(counts, counts_at, "request.passes.symbols.lengths", REQUEST_PASSES_SYMBOLS_LENGTHS_WORDS)
    `FIELD(want_stream, trace_at, "trace.stream", TRACE_STREAM_WORDS)
    `FIELD(want_shifted, shifted_at, "trace.shifted", TRACE_SHIFTED_WORDS)
    `FIELD(want_low, low_at, "trace.low", TRACE_LOW_WORDS)
    `FIELD(want_range, range_at, "trace.range", TRACE_RANGE_WORDS)

    reg [1:0] kind[0:VECTORS - 1];
    reg [31:0] low[0:65535], range[0:65535], shifted[0:65535];
    integer v, pass, i, k, done, checked = 0, wrong = 0;

    task put_span(input [16:0] from, input [16:0] to);
        reg [48:0] below, above;
        begin
            below = range[k] * from;
            above = range[k] * to;
            low[k] = low[k] + below[47:16];
            range[k] = above[47:16] - below[47:16];
            while (range[k] < 1 << 24) begin
                low[k] = low[k] << 8;
                range[k] = range[k] << 8;
                shifted[k] = shifted[k] + 1;
            end
        end
    endtask

    task put_value(input integer t, input signed [63:0] x);
        reg signed [63:0] s, n, escape;
        integer row, j;
        begin
            row = cdf_at[v];
            for (j = 0; j < t; j = j + 1) row = row + entries[entries_at[v] + j];
            escape = entries[entries_at[v] + t] - 2;
            s = x - offset[offset_at[v] + t];
            if (s < 0 || s > escape || cdf[row + s] == cdf[row + s + 1]) s = escape;
            put_span(cdf[row + s], cdf[row + s + 1]);

            n = x < 0 ? -2 * x : 2 * x + 1;
            for (j = 2 * $clog2(n + 1) - 2; j >= 0 && s == escape; j = j - 1)
                if (j < 64 && n[j]) put_span(32768, 65536);
                else put_span(0, 32768);
        end
    endtask

    initial begin
        $readmemh("kind.mem", kind);
        #1;
        for (v = 0; v < VECTORS; v = v + 1) if (kind[v] != 2) begin
            for (k = 0; k < streams[v]; k = k + 1) begin
                low[k] = 0;
                range[k] = 32'hffffffff;
                shifted[k] = 0;
            end
            done = 0;
            for (pass = counts_at[v]; pass < counts_at[v + 1]; pass = pass + 1)
                for (i = 0; i < counts[pass]; i = i + 1) begin
                    k = split[v] == 1 ? i % streams[v] : ((i + 1) * streams[v] - 1) / counts[pass];
                    put_value(indexes[indexes_at[v] + done], symbols[symbols_at[v] + done]);
                    if (k !== want_stream[trace_at[v] + done] ||
                        shifted[k] !== want_shifted[trace_at[v] + done] ||
                        low[k] !== want_low[trace_at[v] + done] ||
                        range[k] !== want_range[trace_at[v] + done]) wrong = wrong + 1;
                    done = done + 1;
                end
            checked = checked + done;
        end
        $display("%0d states checked, %0d wrong", checked, wrong);
    end
endmodule
