// Plays the program in memory. Time is a row of periods, each a cell or a gap.
`default_nettype none

module player (
    input  wire        clk,
    input  wire        reset,
    input  wire        write,
    input  wire [12:0] write_address,
    input  wire [ 7:0] write_data,
    input  wire        start,
    output reg         playing = 0,
    output wire        din,
    output wire        bin
);
    wire [2:0] turn;
    wire [7:0] data;
    wire [13:0] step_address, din_address, bin_address;
    shared_memory memory (
        .clk(clk), .write(write), .write_address(write_address), .write_data(write_data),
        .address0(step_address), .address1(din_address), .address2(bin_address), .turn(turn), .data(data));

    reg take = 0, gap_began = 0;
    wire hold, no_more;
    wire [9:0] zero_high, zero_cell, one_high, one_cell;
    wire [23:0] gap;
    wire [1:0] point_din, point_bin;
    step_reader steps (
        .clk(clk), .playing(playing), .gap_began(gap_began), .turn(turn[0]), .data(data), .address(step_address),
        .busy(hold), .no_more(no_more), .zero_high(zero_high), .zero_cell(zero_cell), .one_high(one_high), .one_cell(one_cell),
        .point_din(point_din), .point_bin(point_bin), .gap(gap));

    // Bit 0 is DIN and bit 1 is BIN.
    wire [1:0] sounds, one, ended;
    lane din_lane (
        .clk(clk), .turn(turn[1]), .data(data), .address(din_address), .hold(hold), .point(point_din), .take(take),
        .sounds(sounds[0]), .one(one[0]), .ended(ended[0]));
    lane bin_lane (
        .clk(clk), .turn(turn[2]), .data(data), .address(bin_address), .hold(hold), .point(point_bin), .take(take),
        .sounds(sounds[1]), .one(one[1]), .ended(ended[1]));

    // A match passes two registers and then the output's own, so ticks counts from 3.
    reg [23:0] ticks = 0;
    reg [9:0] cell_length = 0;
    reg [1:0] high = 0, is_one = 0, falls = 0;
    reg in_gap = 0, gap_is_next = 0, one_is_next = 0, gap_ends = 0, cell_ends = 0, zero_ends = 0, one_ends = 0;
    reg boundary = 0;  // The last tick of a period.
    assign {bin, din} = high;

    always @(posedge clk) begin
        ticks <= boundary || !playing ? 24'd3 : ticks + 1;
        gap_ends <= in_gap && !hold && ticks == gap;
        cell_ends <= !in_gap && ticks[9:0] == cell_length;
        boundary <= playing && (gap_ends || cell_ends);

        zero_ends <= !boundary && ticks[9:0] == zero_high;
        one_ends <= !boundary && ticks[9:0] == one_high;
        falls <= boundary ? 2'd0 : (is_one & {2{one_ends}}) | (~is_one & {2{zero_ends}});

        gap_is_next <= &ended;
        one_is_next <= sounds[0] ? one[0] : sounds[1] && one[1];
        take <= boundary && !gap_is_next;
        gap_began <= start || (boundary && gap_is_next && !no_more);
        if (boundary) {in_gap, is_one, cell_length} <= {gap_is_next, one, one_is_next ? one_cell : zero_cell};
        if (!playing) in_gap <= 1;

        if (reset || no_more) high <= 0;
        else high <= boundary ? sounds : high & ~falls;

        if (reset || (boundary && no_more)) playing <= 0;
        else if (start) playing <= 1;
    end
endmodule
