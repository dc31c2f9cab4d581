// The ports of the iCE40's PLL, so that lint can cover the top module. It is never simulated or synthesised.
/* verilator lint_off UNUSED */
/* verilator lint_off UNDRIVEN */
module SB_PLL40_CORE #(
    parameter FEEDBACK_PATH = "SIMPLE", DIVR = 4'd0, DIVF = 7'd0, DIVQ = 3'd0, FILTER_RANGE = 3'd0
) (
    input  wire REFERENCECLK, RESETB, BYPASS,
    output wire PLLOUTGLOBAL, LOCK
);
endmodule
