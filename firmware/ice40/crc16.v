// CRC-16/MCRF4XX, a bit at a time in the order that a UART sends them.
`default_nettype none

module crc16 (
    input  wire        clk,
    input  wire        clear,
    input  wire        shift,
    input  wire        data,
    output reg  [15:0] crc = 0
);
    always @(posedge clk) begin
        if (clear) crc <= 16'hFFFF;
        else if (shift) crc <= (crc >> 1) ^ (crc[0] ^ data ? 16'h8408 : 16'h0000);
    end
endmodule
