// The program's 8 KB, read by three clients in turn. In the tick after its bit of turn, a client finds in data the byte at
// its address, and may change that address. Beyond the memory all reads 0, which ends any list, so every program ends.
`default_nettype none

module shared_memory (
    input  wire        clk,
    input  wire        write,          // The address and data must hold for one tick more.
    input  wire [12:0] write_address,
    input  wire [ 7:0] write_data,
    input  wire [13:0] address0,
    input  wire [13:0] address1,
    input  wire [13:0] address2,
    output reg  [ 2:0] turn = 0,
    output reg  [ 7:0] data = 0
);
    (* no_rw_check *)
    reg [7:0] bytes[0:8191];
    reg [1:0] slot = 0;
    reg [13:0] address = 0;
    reg [7:0] fetched;
    reg beyond = 0, writing = 0;

    always @(posedge clk) begin
        writing <= write;
        if (writing) bytes[write_address] <= write_data;
    end

    always @(posedge clk) begin
        slot <= slot + 1;
        address <= slot[1] ? address2 : slot[0] ? address1 : address0;
        fetched <= bytes[address[12:0]];
        beyond <= address[13];
        data <= beyond ? 8'd0 : fetched;
        turn <= {slot == 3, slot == 2, slot == 1};
    end
endmodule
