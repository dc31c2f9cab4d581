// The answer to HELLO, a byte at a time. Times are in ticks.
`default_nettype none

module description #(
    parameter [15:0] MEMORY_BYTES = 0
) (
    input  wire       clk,
    input  wire [5:0] index,
    output reg  [7:0] value = 0,
    output wire [5:0] length
);
    function [15:0] word(input [15:0] number);
        word = {number[7:0], number[15:8]};
    endfunction

    localparam [31:0] TICK_RATE = 100_500_000;
    localparam BYTES = 41;
    localparam [8*BYTES-1:0] TEXT = {
        8'd1,  // protocol version
        8'd2,  // outputs
        8'd6,  // switch lines
        word(TICK_RATE[15:0]), word(TICK_RATE[31:16]),
        word(MEMORY_BYTES),
        word(3), word(1021),  // shortest and longest high
        word(2),  // shortest low
        word(40), word(1023),  // shortest and longest cell
        word(201),  // shortest gap, in which the next header and its first runs are read
        40'd0,  // no run window: runs play at every timing
        "LED Bench iCE40"
    };

    assign length = BYTES;

    reg [7:0] rom[0:63];
    integer i;
    initial for (i = 0; i < 64; i = i + 1) rom[i] = i < BYTES ? TEXT[8*(BYTES-1-i)+:8] : 8'd0;

    always @(posedge clk) value <= rom[index];
endmodule
