// Reads the steps' headers. At the start of a gap it reads that gap's length, which ends one header, and then the next
// header up to its gap. It is done, and the lanes have their first bytes, well within the shortest gap.
`default_nettype none

module step_reader (
    input  wire        clk,
    input  wire        playing,
    input  wire        gap_began,
    input  wire        turn,
    input  wire [ 7:0] data,
    output reg  [13:0] address = 0,
    output reg         busy = 0,
    output reg         no_more = 0,
    output reg  [ 9:0] zero_high = 0,
    output reg  [ 9:0] zero_cell = 0,
    output reg  [ 9:0] one_high = 0,
    output reg  [ 9:0] one_cell = 0,
    output reg  [ 1:0] point_din = 0,
    output reg  [ 1:0] point_bin = 0,
    output reg  [23:0] gap = 0
);
    localparam [23:0] LEAD_IN = 255;  // A gap in which to read the first header.
    localparam [3:0] DIN_LIST = 9, BIN_LIST = 11, GAP = 13;

    wire [3:0] offset = address[3:0];
    reg reading = 0, reads = 0;

    always @(posedge clk) begin
        reads <= turn && reading;
        point_din <= {2{turn && reading}} & {offset == DIN_LIST + 1, offset == DIN_LIST};
        point_bin <= {2{turn && reading}} & {offset == BIN_LIST + 1, offset == BIN_LIST};

        if (gap_began) reading <= 1;
        else if (point_bin[1]) reading <= 0;

        // It stays busy for another turn, in which the lanes' new addresses reach the memory.
        if (reading || !playing) busy <= 1;
        else if (turn) busy <= 0;

        if (reads) begin
            address <= address + 1;
            case (offset)
                0: no_more <= data == 0;
                1: zero_high[7:0] <= data;
                2: zero_high[9:8] <= data[1:0];
                3: zero_cell[7:0] <= data;
                4: zero_cell[9:8] <= data[1:0];
                5: one_high[7:0] <= data;
                6: one_high[9:8] <= data[1:0];
                7: one_cell[7:0] <= data;
                8: one_cell[9:8] <= data[1:0];
                GAP: gap[7:0] <= data;
                GAP + 1: gap[15:8] <= data;
                GAP + 2: gap[23:16] <= data;
                default: ;
            endcase
        end
        if (!playing) {address, no_more, gap} <= {14'd0, 1'b0, LEAD_IN};
    end
endmodule
