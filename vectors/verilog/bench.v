// An example bench for `bidipack-vectors export --format readmemh`. Run it in the folder
// frame.encode or frame.decode of the memories:
//
//     iverilog -o bench bench.v && vvp bench
//
// It holds a behavioural encoder and decoder, for yours to replace, and compares the state after
// every symbol with the trace. Vectors are numbered from 0, in the order of ids.txt.
module bench;
    `include "sizes.vh"

    `define FIELD(name, starts, bits, file, words) \
        reg signed [bits - 1:0] name[0:words - 1]; \
        reg [31:0] starts[0:VECTORS]; \
        initial begin $readmemh({file, ".mem"}, name); $readmemh({file, ".at.mem"}, starts); end

    `FIELD(streams, streams_at, 64, "request.streams", REQUEST_STREAMS_WORDS)
    `FIELD(split, split_at, 64, "request.split", REQUEST_SPLIT_WORDS)
    `FIELD(offset, offset_at, 64, "request.tables.offset", REQUEST_TABLES_OFFSET_WORDS)
    `FIELD(cdf, cdf_at, 64, "request.tables.cdf", REQUEST_TABLES_CDF_WORDS)
    `FIELD(entries, entries_at, 64, "request.tables.cdf.lengths", REQUEST_TABLES_CDF_LENGTHS_WORDS)
    `FIELD(indexes, indexes_at, 64, "request.passes.indexes", REQUEST_PASSES_INDEXES_WORDS)
    `FIELD(counts, counts_at, 64, "request.passes.indexes.lengths",
           REQUEST_PASSES_INDEXES_LENGTHS_WORDS)
    `FIELD(want_stream, trace_at, 64, "trace.stream", TRACE_STREAM_WORDS)
    `FIELD(want_shifted, shifted_at, 64, "trace.shifted", TRACE_SHIFTED_WORDS)
    `FIELD(want_range, range_at, 64, "trace.range", TRACE_RANGE_WORDS)

    localparam INVALID = 2;
    reg [1:0] kind[0:VECTORS - 1];
    reg [31:0] range[0:65535], shifted[0:65535];
    integer rows[0:REQUEST_TABLES_OFFSET_WORDS];  // where each table's cdf starts
    integer v, k;                                 // the vector and the stream
    integer row, escape;                          // of the symbol's table
    reg signed [63:0] first;                      // its offset
    reg refused, differs;
    integer states = 0, refusals = 0, wrong = 0;

    // AC-2
    function [31:0] cut(input [16:0] c);
        reg [48:0] product;
        begin
            product = range[k] * c;
            cut = product[47:16];
        end
    endfunction

    // TAB-4: the slot of x, or else the escape
    function integer slot_of(input signed [63:0] x);
        reg signed [63:0] s;
        begin
            s = x - first;
            slot_of = s < 0 || s > escape || cdf[row + s] == cdf[row + s + 1] ? escape : s;
        end
    endfunction

`ifdef OP_FRAME_ENCODE
    `FIELD(symbols, symbols_at, 64, "request.passes.symbols", REQUEST_PASSES_SYMBOLS_WORDS)
    `FIELD(want_low, low_at, 64, "trace.low", TRACE_LOW_WORDS)
    reg [31:0] low[0:65535];

    wire takes_vector = kind[v] != INVALID;

    task start_stream;
        low[k] = 0;
    endtask

    // AC-2, AC-4
    task put_span(input [16:0] from, input [16:0] to);
        begin
            low[k] = low[k] + cut(from);
            range[k] = cut(to) - cut(from);
            while (range[k] < 1 << 24) begin
                low[k] = low[k] << 8;
                range[k] = range[k] << 8;
                shifted[k] = shifted[k] + 1;
            end
        end
    endtask

    // AC-7
    task code_symbol(input integer place);
        reg signed [63:0] x, n;
        integer s, j;
        begin
            x = symbols[symbols_at[v] + place];
            s = slot_of(x);
            put_span(cdf[row + s], cdf[row + s + 1]);

            n = x < 0 ? -2 * x : 2 * x + 1;
            for (j = 2 * $clog2(n + 1) - 2; j >= 0 && s == escape; j = j - 1)
                if (j < 64 && n[j]) put_span(32768, 65536);
                else put_span(0, 32768);
            if (low[k] !== want_low[trace_at[v] + place]) differs = 1;
        end
    endtask

    task end_stream;
        ;
    endtask
`else
    `FIELD(layout, layout_at, 64, "request.layout", REQUEST_LAYOUT_WORDS)
    `FIELD(frame, frame_at, 8, "request.hex", REQUEST_HEX_WORDS)
    `FIELD(index_size, index_size_at, 64, "index.size", INDEX_SIZE_WORDS)
    `FIELD(h, h_at, 64, "index.entry_points", INDEX_ENTRY_POINTS_WORDS)
    `FIELD(want_symbol, symbols_at, 64, "reply.symbols", REPLY_SYMBOLS_WORDS)
    `FIELD(want_code, code_at, 64, "trace.code", TRACE_CODE_WORDS)
    `FIELD(want_byte, byte_at, 8, "stream.hex", STREAM_HEX_WORDS)
    `FIELD(want_length, length_at, 64, "stream.hex.lengths", STREAM_HEX_LENGTHS_WORDS)
    localparam UNI = 0, FR = 2;
    reg [31:0] code[0:65535];
    integer L_f, compared;  // the last forward stream's length; bytes of stream.hex so far

    // This decoder starts from the entry points, so it leaves out the frames that have none.
    wire takes_vector = h_at[v + 1] > h_at[v];

    function is_backward(input integer stream);
        is_backward = layout[v] != UNI && stream % 2 == 1;
    endfunction

    // FRAME-4: h_i for n = 0, and h_(i+1) for n = 1, where segment i holds stream k
    function integer entry_point(input integer n);
        entry_point = h[h_at[v] + (layout[v] == UNI ? k : k / 2) + n];
    endfunction

    // FRAME-2, FRAME-8: byte j of stream k
    function [7:0] stream_byte(input integer j);
        reg [7:0] b;
        begin
            b = frame[frame_at[v] + index_size[index_size_at[v]] +
                      (is_backward(k) ? entry_point(1) - 1 - j : entry_point(0) + j)];
            if (is_backward(k) && layout[v] == FR)
                b = {b[0], b[1], b[2], b[3], b[4], b[5], b[6], b[7]};
            stream_byte = j < entry_point(1) - entry_point(0) ? b : 0;
        end
    endfunction

    function [31:0] window(input integer j);
        window = {stream_byte(j), stream_byte(j + 1), stream_byte(j + 2), stream_byte(j + 3)};
    endfunction

    // AC-5, AC-6
    task start_stream;
        begin
            code[k] = window(0);
            if (&code[k]) refused = 1;
        end
    endtask

    // AC-5
    task take_span(input [16:0] from, input [16:0] to);
        begin
            code[k] = code[k] - cut(from);
            range[k] = cut(to) - cut(from);
            while (range[k] < 1 << 24) begin
                code[k] = {code[k][23:0], stream_byte(shifted[k] + 4)};
                range[k] = range[k] << 8;
                shifted[k] = shifted[k] + 1;
            end
        end
    endtask

    task get_bit(output b);
        begin
            b = code[k] >= cut(32768);
            take_span(b ? 32768 : 0, b ? 65536 : 32768);
        end
    endtask

    // AC-7, AC-9, AC-10
    task get_escaped(output signed [63:0] x);
        reg signed [63:0] n;
        reg b;
        integer zeros;
        begin
            b = 0;
            for (zeros = -1; !b && zeros <= 32; zeros = zeros + 1) get_bit(b);
            n = 1;
            repeat (zeros) begin
                get_bit(b);
                n = {n[62:0], b};
            end
            x = n[0] ? n / 2 : -(n / 2);
            if (n > 64'h1_0000_0000 || slot_of(x) != escape) refused = 1;
        end
    endtask

    // AC-5, AC-7
    task code_symbol(input integer place);
        reg signed [63:0] x;
        integer s, above;
        begin
            s = 0;
            above = escape + 1;
            while (above - s > 1)
                if (cut(cdf[row + (s + above) / 2]) <= code[k]) s = (s + above) / 2;
                else above = (s + above) / 2;
            take_span(cdf[row + s], cdf[row + s + 1]);
            if (s == escape) get_escaped(x);
            else x = first + s;
            if (x !== want_symbol[symbols_at[v] + place] ||
                code[k] !== want_code[trace_at[v] + place]) differs = 1;
        end
    endtask

    // FRAME-6, FRAME-7
    task end_stream;
        reg [31:0] low;
        reg [40:0] u, value, v_end;  // in units of 2^-32, as TERM-1 has them
        integer L, spare, j;
        begin
            low = window(shifted[k]) - code[k];
            u = low;
            value = u + code[k];
            v_end = u + range[k];
            L = shifted[k] + 1;
            if (v_end >> 24 <= (u + 24'hffffff) >> 24) begin  // TERM-3
                u = low[23:0] << 8;
                value = u + (code[k] << 8);
                v_end = u + (range[k] << 8);
                L = L + 1;
            end
            if (value >> 24 < (u + 24'hffffff) >> 24 || value >> 24 >= v_end >> 24) refused = 1;

            spare = entry_point(1) - entry_point(0) - L;
            if (is_backward(k)) refused = refused || spare != L_f && spare != L_f - 1;
            else if (k + 1 == streams[v] || !is_backward(k + 1)) refused = refused || spare != 0;
            L_f = L;

            if (k == 0) compared = byte_at[v];
            if (L !== want_length[length_at[v] + k]) differs = 1;
            for (j = 0; j < L && !differs; j = j + 1)
                if (stream_byte(j) !== want_byte[compared + j][7:0]) differs = 1;
            compared = compared + L;
        end
    endtask
`endif

    task run_vector;
        reg signed [63:0] t, i;
        integer pass, done;
        begin
            rows[0] = cdf_at[v];
            for (t = 0; t < offset_at[v + 1] - offset_at[v]; t = t + 1)
                rows[t + 1] = rows[t] + entries[entries_at[v] + t];
            for (k = 0; k < streams[v]; k = k + 1) begin
                range[k] = 32'hffffffff;
                shifted[k] = 0;
                start_stream;
            end
            done = 0;
            for (pass = counts_at[v]; pass < counts_at[v + 1]; pass = pass + 1)
                for (i = 0; i < counts[pass] && !refused; i = i + 1) begin
                    // FRAME-5, TAB-5
                    k = split[v] == 1 ? i % streams[v] : ((i + 1) * streams[v] - 1) / counts[pass];
                    t = indexes[indexes_at[v] + done];
                    refused = t < 0 || t >= offset_at[v + 1] - offset_at[v];
                    row = rows[t];
                    escape = entries[entries_at[v] + t] - 2;
                    first = offset[offset_at[v] + t];
                    if (!refused) code_symbol(done);
                    if (k !== want_stream[trace_at[v] + done] ||
                        shifted[k] !== want_shifted[trace_at[v] + done] ||
                        range[k] !== want_range[trace_at[v] + done]) differs = 1;
                    done = done + 1;
                end
            for (k = 0; k < streams[v] && !refused; k = k + 1) end_stream;
            if (kind[v] == INVALID) refusals = refusals + 1;
            else states = states + done;
        end
    endtask

    initial begin
        $readmemh("kind.mem", kind);
        for (v = 0; v < VECTORS; v = v + 1) begin
            #1 {refused, differs} = 0;
            if (takes_vector) run_vector;
            if (takes_vector && (kind[v] == INVALID ? !refused : refused || differs)) begin
                $display("vector %0d is wrong", v);
                wrong = wrong + 1;
            end
        end
        $display("%0d states and %0d refusals checked, %0d vectors wrong", states, refusals, wrong);
        if (wrong > 0) $fatal(1);
    end
endmodule
