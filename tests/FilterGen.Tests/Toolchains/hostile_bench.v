// Drives a core named spec as no generated bench does: without a reset at power-up, with traffic that changes its
// habits at random, with unknown data between beats, and with resets at any moment. It prints what happens.
module hostile_bench;
    parameter BITS = 16, CLOCKS = 4000, PACE = 1;

    // With a change of rate: the output's width, the inputs for each output, and the odds of the longest stalls.
    parameter OUT_BITS = BITS, RATIO = 1, LONG_STALLS = 6;

    reg clk = 0, rst = 0, in_valid = 0, out_ready = 0, was_taken = 1, was_stalled = 0;
    reg signed [BITS - 1:0] in_data;
    wire in_ready, out_valid;
    wire signed [OUT_BITS - 1:0] out_data;
    reg signed [OUT_BITS - 1:0] held;
    integer clock, seed = 7, gaps = 1, stalls = 1;

    spec core (
        .clk(clk), .rst(rst),
        .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready),
        .m_axis_tdata(out_data), .m_axis_tvalid(out_valid), .m_axis_tready(out_ready)
    );

    function one_in(input integer odds);
        one_in = {$random(seed)} % odds == 0;
    endfunction

    initial begin
        for (clock = 0; clock < CLOCKS; clock = clock + 1) begin
            if (one_in(10 * PACE * RATIO)) gaps = one_in(2) ? 1 : 3 * PACE;
            if (one_in(10 * PACE * RATIO)) stalls = 1 + {$random(seed)} % 6;
            if (stalls == 6) stalls = LONG_STALLS;
            rst = clock > CLOCKS / 3 && one_in(rst ? 3 : 25 * PACE * RATIO);
            if (was_taken) begin
                in_valid = one_in(gaps);
                in_data  = in_valid ? $random(seed) : 'bx;
            end

            // A receiver may wait for valid before it is ready.
            out_ready = one_in(stalls) && (stalls < 4 || out_valid);
            #5 if (^{in_ready, out_valid} === 1'bx || (rst && in_ready) || (was_stalled && (!out_valid || out_data !== held))) $display("broken %0d", clock);
            if (in_valid && in_ready) $display("in %0d", in_data);
            if (out_valid && out_ready && !rst) $display("out %0d", out_data);
            if (rst) $display("reset");
            was_taken   = in_ready || !in_valid || rst;
            was_stalled = out_valid && !out_ready && !rst;
            held        = out_data;
            clk = 1;
            #5 clk = 0;
        end
        $finish;
    end
endmodule
