// Receives 8N1. Each data bit enters value from the top with a strobe on bit_valid, and byte_valid follows in the stop bit.
`default_nettype none

module uart_receiver #(
    parameter [7:0] TICKS_PER_BIT = 0
) (
    input  wire       clk,
    input  wire       rx,
    output reg  [7:0] value = 0,
    output reg        bit_valid = 0,
    output reg        byte_valid = 0
);
    reg [1:0] low = 0;
    reg busy = 0, sample = 0;
    reg [7:0] ticks = 0;
    reg [3:0] position = 0;  // 0 is the start bit and 9 the stop bit.
    wire is_start = position == 0, is_stop = position[3] && position[0];

    always @(posedge clk) begin
        low <= {low[0], !rx};
        sample <= ticks == TICKS_PER_BIT - 2;
        ticks <= !busy ? TICKS_PER_BIT / 2 : sample ? 8'd0 : ticks + 1;
        bit_valid <= sample && !is_start && !is_stop;
        byte_valid <= sample && is_stop;

        if (!busy) begin
            busy <= low[1];
            position <= 0;
        end else if (sample) begin
            // A start bit that has gone by its middle was noise.
            busy <= is_start ? low[1] : !is_stop;
            position <= position + 1;
            if (!is_stop) value <= {!low[1], value[7:1]};
        end
    end
endmodule
