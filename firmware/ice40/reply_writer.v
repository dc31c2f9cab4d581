// Sends one reply as 8N1. Its body is the switch lines and then extra_length bytes, asked for by extra_index.
`default_nettype none

module reply_writer #(
    parameter [7:0] TICKS_PER_BIT = 0
) (
    input  wire       clk,
    input  wire       start,
    input  wire [7:0] status,
    input  wire [7:0] tag,
    input  wire [7:0] switches,
    input  wire [5:0] extra_length,
    output reg  [5:0] extra_index = 0,
    input  wire [7:0] extra,
    output wire       tx,
    output reg        busy = 0
);
    localparam [7:0] REPLY_MARK = 8'h5A;
    localparam [2:0] MARK = 0, STATUS = 1, TAG = 2, LENGTH_LOW = 3, LENGTH_HIGH = 4, SWITCHES = 5, EXTRA = 6, CHECKSUM_HIGH = 7;

    reg [2:0] field = MARK;
    reg [3:0] position = 0;  // 0 is the start bit, 8 to 15 are the data bits and 1 is the stop bit.
    reg [7:0] ticks = 0, value = 0;
    reg next_bit = 0, low = 0, data = 0, extra_done = 0, in_mark = 0;
    wire is_start = position == 0, is_data = position[3], is_stop = !position[3] && position[0];

    // Fed its own low bit, the checksum just shifts, which is how it is sent.
    /* verilator lint_off UNUSED */
    wire [15:0] crc;
    /* verilator lint_on UNUSED */
    wire in_checksum = field == CHECKSUM_HIGH || (field == EXTRA && extra_done);
    crc16 checksum (.clk(clk), .clear(in_mark), .shift(next_bit && is_data), .data(data), .crc(crc));

    assign tx = !low;

    always @(posedge clk) begin
        next_bit <= ticks == TICKS_PER_BIT - 2;
        ticks <= !busy || next_bit ? 8'd0 : ticks + 1;
        extra_done <= extra_index == extra_length;
        in_mark <= field == MARK;
        case (field)
            MARK: value <= REPLY_MARK;
            STATUS: value <= status;
            TAG: value <= tag;
            LENGTH_LOW: value <= {2'd0, extra_length + 6'd1};
            LENGTH_HIGH: value <= 0;
            SWITCHES: value <= switches;
            default: value <= extra;
        endcase
        data <= in_checksum ? crc[0] : value[position[2:0]];

        // The line follows a whole bit behind, by when all of the above has settled.
        if (next_bit) low <= is_start || (is_data && !data);

        if (!busy) begin
            busy <= start;
            {field, position, extra_index} <= 0;
        end else if (next_bit) begin
            position <= is_start ? 4'd8 : is_stop ? 4'd0 : &position ? 4'd1 : position + 1;
            if (is_stop) begin
                busy <= field != CHECKSUM_HIGH;
                if (field == EXTRA && !extra_done) extra_index <= extra_index + 1;
                else field <= field + 1;
            end
        end
    end
endmodule
