// The generator of docs/generator-protocol.md, for a clock of 100.5 MHz: obeys requests and minds the watchdog.
`default_nettype none

module generator (
    input  wire       clk,
    input  wire       reset,
    input  wire       rx,
    output wire       tx,
    output wire       din,
    output wire       bin,
    output reg  [5:0] switches = 0,
    output wire       playing
);
    localparam [7:0] TICKS_PER_BIT = 201;  // 500,000 baud
    localparam [24:0] TICKS_PER_TENTH = 10_050_000;
    localparam [15:0] MEMORY_BYTES = 8192;
    localparam [7:0] HELLO = 1, PING = 2, SWITCH = 3, LOAD = 4, PLAY = 5;
    localparam [1:0] DONE = 0, BAD_CHECKSUM = 1, BAD_REQUEST = 2, NOTHING_LOADED = 3;

    // The borrow out of the counter is the strobe for each tenth of a second.
    reg [24:0] countdown = 0;
    wire tenth = countdown[24];
    always @(posedge clk) countdown <= tenth ? TICKS_PER_TENTH - 2 : countdown - 1;

    wire [7:0] command, tag, body;
    wire [15:0] index;
    wire body_valid, received, intact, replying;
    request_reader #(.TICKS_PER_BIT(TICKS_PER_BIT)) requests (
        .clk(clk), .rx(rx), .tenth(tenth), .deaf(reset || playing || replying), .command(command), .tag(tag),
        .body(body), .index(index), .body_valid(body_valid), .received(received), .intact(intact));

    // Bytes are 2,000 ticks apart, so what follows from them can take its time.
    reg is_hello = 0, is_ping = 0, is_switch = 0, is_load = 0, is_play = 0, length_two = 0, fits = 0;
    always @(posedge clk) begin
        is_hello <= command == HELLO;
        is_ping <= command == PING;
        is_switch <= command == SWITCH && length_two;
        is_load <= command == LOAD;
        is_play <= command == PLAY;
        length_two <= index == 2;
        fits <= index[15:13] == 0 || index == MEMORY_BYTES;
    end

    reg [5:0] asked_switches = 0;
    reg [7:0] asked_patience = 0;
    always @(posedge clk) if (body_valid) {asked_switches, asked_patience} <= {asked_patience[5:0], body};

    reg loaded = 0, start = 0, reply = 0, was_playing = 0, describe = 0;
    reg [1:0] status = DONE;
    wire accepted = received && intact;
    always @(posedge clk) begin
        start <= accepted && is_play && loaded;
        was_playing <= playing;
        reply <= (received && !(intact && (is_ping || (is_play && loaded)))) || (was_playing && !playing);
        if (received) begin
            describe <= intact && is_hello;
            status <= !intact ? BAD_CHECKSUM
                : is_play ? (loaded ? DONE : NOTHING_LOADED)
                : is_hello || is_ping || is_switch || (is_load && fits) ? DONE : BAD_REQUEST;
        end

        if (reset || start || (body_valid && is_load)) loaded <= 0;
        else if (received && is_load) loaded <= intact && fits;
    end

    // In tenths of a second: how long the host may be silent, and how long it has been.
    reg [7:0] patience = 0, silence = 0;
    reg out_of_patience = 0, switch_now = 0;
    always @(posedge clk) begin
        switch_now <= accepted && is_switch;
        out_of_patience <= silence == patience;
        if (accepted || playing) silence <= 0;
        else if (tenth) silence <= silence + 1;

        if (switch_now) {switches, patience} <= {asked_switches, asked_patience};
        else if (reset || (tenth && out_of_patience)) switches <= 0;
    end

    wire [7:0] described;
    wire [5:0] description_index, description_length;
    description #(.MEMORY_BYTES(MEMORY_BYTES)) description (.clk(clk), .index(description_index), .value(described), .length(description_length));

    reply_writer #(.TICKS_PER_BIT(TICKS_PER_BIT)) replies (
        .clk(clk), .start(reply), .status({6'd0, status}), .tag(tag), .switches({2'd0, switches}),
        .extra_length(describe ? description_length : 6'd0), .extra_index(description_index), .extra(described), .tx(tx), .busy(replying));

    player player (
        .clk(clk), .reset(reset), .write(body_valid && is_load), .write_address(index[12:0]), .write_data(body),
        .start(start), .playing(playing), .din(din), .bin(bin));
endmodule
