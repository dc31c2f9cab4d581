// The generator on a Lattice iCEstick.
`default_nettype none

module icestick (
    input  wire       clk_12mhz,
    input  wire       rx,
    output wire       tx,
    output wire       din,
    output wire       bin,
    output wire [5:0] switches,
    output wire       playing
);
    wire clk, locked;

    // 12 MHz * 67 / 8 = 100.5 MHz. It is no small multiple of 24 MHz, so edges walk through an analyzer's sample phases.
    SB_PLL40_CORE #(.FEEDBACK_PATH("SIMPLE"), .DIVR(4'd0), .DIVF(7'd66), .DIVQ(3'd3), .FILTER_RANGE(3'd1))
        pll (.REFERENCECLK(clk_12mhz), .RESETB(1'b1), .BYPASS(1'b0), .PLLOUTGLOBAL(clk), .LOCK(locked));

    reg [1:0] running = 0;
    always @(posedge clk) running <= {running[0], locked};

    generator generator (.clk(clk), .reset(!running[1]), .rx(rx), .tx(tx), .din(din), .bin(bin), .switches(switches), .playing(playing));
endmodule
