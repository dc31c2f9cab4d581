// Takes requests apart. Body bytes are passed on as they come; whether they were sound is known when received strobes.
`default_nettype none

module request_reader #(
    parameter [7:0] TICKS_PER_BIT = 0
) (
    input  wire        clk,
    input  wire        rx,
    input  wire        tenth,
    input  wire        deaf,
    output reg  [ 7:0] command = 0,
    output reg  [ 7:0] tag = 0,         // The sequence number.
    output wire [ 7:0] body,
    output reg  [15:0] index = 0,       // Of the body byte; in the end, the body's length.
    output reg         body_valid = 0,
    output reg         received = 0,
    output reg         intact = 0
);
    localparam [7:0] REQUEST_MARK = 8'hA5;
    localparam [2:0] MARK = 0, COMMAND = 1, TAG = 2, LENGTH_LOW = 3, LENGTH_HIGH = 4, BODY = 5, CHECKSUM_HIGH = 6;

    wire bit_valid, byte_valid;
    uart_receiver #(.TICKS_PER_BIT(TICKS_PER_BIT)) uart (.clk(clk), .rx(rx), .value(body), .bit_valid(bit_valid), .byte_valid(byte_valid));

    reg [2:0] state = MARK;
    reg [15:0] length = 0;
    reg [1:0] quiet_tenths = 0;
    reg hunting = 0, is_mark = 0, body_done = 0, give_up = 0, passed_on = 0;

    wire [15:0] crc;
    crc16 checksum (.clk(clk), .clear(hunting), .shift(bit_valid), .data(body[7]), .crc(crc));

    always @(posedge clk) begin
        hunting <= state == MARK;
        is_mark <= body == REQUEST_MARK;
        body_done <= index == length;
        intact <= crc == 0;
        give_up <= deaf || (quiet_tenths[1] && !hunting);
        body_valid <= byte_valid && state == BODY && !body_done;
        received <= byte_valid && state == CHECKSUM_HIGH;

        if (byte_valid || hunting) quiet_tenths <= 0;
        else if (tenth) quiet_tenths <= quiet_tenths + 1;

        passed_on <= body_valid;
        if (hunting) index <= 0;
        else if (passed_on) index <= index + 1;

        if (byte_valid && state == COMMAND) command <= body;
        if (byte_valid && state == TAG) tag <= body;
        if (byte_valid && state == LENGTH_LOW) length[7:0] <= body;
        if (byte_valid && state == LENGTH_HIGH) length[15:8] <= body;

        if (give_up) state <= MARK;
        else if (byte_valid) begin
            case (state)
                MARK: state <= is_mark ? COMMAND : MARK;
                COMMAND: state <= TAG;
                TAG: state <= LENGTH_LOW;
                LENGTH_LOW: state <= LENGTH_HIGH;
                LENGTH_HIGH: state <= BODY;
                BODY: state <= body_done ? CHECKSUM_HIGH : BODY;  // The byte after the body is the checksum's first.
                default: state <= MARK;
            endcase
        end
    end
endmodule
