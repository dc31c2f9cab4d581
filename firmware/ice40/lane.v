// Turns one output's list of runs into bits. For every byte it walks through the run's fields again, a field to a turn,
// which spares the registers to keep them. It does so while the byte before plays, so runs join without a gap.
`default_nettype none

module lane (
    input  wire        clk,
    input  wire        turn,
    input  wire [ 7:0] data,
    output wire [13:0] address,
    input  wire        hold,        // While set, it waits at the head of the list.
    input  wire [ 1:0] point,       // data is the low (bit 0) or the high (bit 1) byte of the list's address.
    input  wire        take,        // Moves on to the next bit.
    output reg         sounds = 0,  // The cell is not a silent one.
    output wire        one,
    output reg         ended = 0
);
    localparam [1:0] END = 0, BYTES = 1, SILENCE = 3;

    // Offsets in a run. Its last byte is unused, and that turn fetches the byte to send.
    localparam [2:0] KIND = 0, LENGTH_LOW = 1, LENGTH_HIGH = 2, END_LOW = 3, END_HIGH = 4, FIRST_LOW = 5, FIRST_HIGH = 6;

    // Eight steps of the shift register at once.
    function [15:0] stepped(input [15:0] register);
        reg [15:0] out;
        begin
            out = {8'd0, register[15:8]};
            stepped = (register << 8) ^ out ^ (out << 2) ^ (out << 3) ^ (out << 5);
        end
    endfunction

    reg [10:0] run = 0;  // Its address, in eights.
    reg [2:0] field = KIND;
    reg [15:0] fetched = 0;
    reg [15:0] source = 0;  // The next byte's address, or the shift register.
    reg [7:0] bits = 0;
    reg [2:0] taken = 0;
    reg fetching = 0, at_end = 0, from_memory = 0, silent = 0, fresh = 0, used_up = 0, wraps = 0, full = 0;

    assign address = fetching ? {1'b0, source[12:0]} : {run, field};
    assign one = bits[7];

    // Decided in the tick of turn, and done in the next, when data is ours.
    reg reads = 0, loads_low = 0, loads_high = 0, fetches = 0, skips = 0;
    always @(posedge clk) begin
        reads <= turn && !fetching && !at_end;
        loads_low <= turn && field == FIRST_LOW && (fresh || wraps);
        loads_high <= turn && field == FIRST_HIGH && (fresh || wraps);
        fetches <= turn && fetching && !at_end && !used_up && !full;
        skips <= turn && fetching && used_up;
    end

    always @(posedge clk) begin
        if (hold || fetches || skips) {field, fetching} <= {KIND, 1'b0};
        else if (reads) {field, fetching} <= {field + 3'd1, field == FIRST_HIGH};

        if (reads && field == KIND) {at_end, from_memory, silent} <= {data[1:0] == END, data[1:0] == BYTES, data[1:0] == SILENCE};
        if (reads && field == LENGTH_LOW) used_up <= data == fetched[7:0];
        if (reads && field == LENGTH_HIGH) used_up <= used_up && data == fetched[15:8];
        if (reads && field == END_LOW) wraps <= data == source[7:0];
        if (reads && field == END_HIGH) wraps <= wraps && from_memory && data[4:0] == source[12:8];
        if (hold) at_end <= 0;

        if (skips) run <= run + 1;
        if (point[0]) run[4:0] <= data[7:3];
        if (point[1]) run[10:5] <= {1'b0, data[4:0]};

        if (hold || skips) {fresh, fetched} <= {1'b1, 16'd0};
        else if (fetches) {fresh, fetched} <= {1'b0, fetched + 16'd1};

        if (fetches) source <= from_memory ? {3'd0, source[12:0] + 13'd1} : stepped(source);
        if (loads_low) source[7:0] <= data;
        if (loads_high) source[15:8] <= data;

        if (fetches) {bits, sounds, full, taken} <= {from_memory ? data : source[15:8], !silent, 1'b1, 3'd0};
        else if (take) {bits, taken} <= {bits << 1, taken + 3'd1};
        if (hold || (take && &taken)) {sounds, full} <= 0;
        ended <= at_end && !full;
    end
endmodule
