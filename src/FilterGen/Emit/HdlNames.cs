namespace FilterGen.Emit;

/// <summary>
/// Keeps a filter's name from colliding with a language. C needs no such care: there it is only a prefix.
/// </summary>
internal static class HdlNames
{
    // VHDL-93 to 2019, then the library names that the generated files use and an entity's name would hide.
    private static readonly ImmutableHashSet<string> InVhdl = Words(
        StringComparer.OrdinalIgnoreCase,
        """
        abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body
        buffer bus case component configuration constant context cover default disconnect downto else elsif end entity
        exit fairness file for force function generate generic group guarded if impure in inertial inherit inout is
        label library linkage literal loop map mod nand new next nor not null of on open or others out package parameter
        port postponed private procedure process property protected pure range record register reject release rem report
        restrict restrict_guarantee return rol ror select sequence severity shared signal sla sll sra srl strong subtype
        then to transport type unaffected units until use variable view vmode vpkg vprop vunit wait when while with xnor
        xor ieee std work signed std_logic std_logic_vector integer natural positive resize shift_left to_signed
        rising_edge unsigned to_unsigned to_integer boolean
        """
    );

    // Verilog-2005, then SystemVerilog, as which many tools read it.
    private static readonly ImmutableHashSet<string> InVerilog = Words(
        StringComparer.Ordinal,
        """
        always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config deassign default defparam
        design disable edge else end endcase endconfig endfunction endgenerate endmodule endprimitive endspecify
        endtable endtask event for force forever fork function generate genvar highz0 highz1 if ifnone incdir include
        initial inout input instance integer join large liblist library localparam macromodule medium module nand
        negedge nmos nor noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1
        pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat rnmos rpmos rtran
        rtranif0 rtranif1 scalared showcancelled signed small specify specparam strong0 strong1 supply0 supply1 table
        task time tran tranif0 tranif1 tri tri0 tri1 triand trior trireg unsigned use uwire vectored wait wand weak0
        weak1 while wire wor xnor xor accept_on alias always_comb always_ff always_latch assert assume before bind bins
        binsof bit bool break byte chandle checker class clocking const constraint context continue cover covergroup
        coverpoint cross dist do endchecker endclass endclocking endgroup endinterface endpackage endprogram endproperty
        endsequence enum eventually expect export extends extern final first_match foreach forkjoin global iff
        ignore_bins illegal_bins implements implies import inside int interconnect interface intersect join_any
        join_none let local logic longint matches modport nettype new nexttime null package packed priority program
        property protected pure rand randc randcase randsequence ref reject_on restrict return s_always s_eventually
        s_nexttime s_until s_until_with sequence shortint shortreal soft solve static string strong struct super
        sync_accept_on sync_reject_on tagged this throughout timeprecision timeunit type typedef union unique unique0
        until until_with untyped var virtual void wait_order weak wildcard with within wone wreal
        """
    );

    public static string Entity(string name) => InVhdl.Contains(name) ? $"{name}_filter" : name;

    public static string Module(string name) => InVerilog.Contains(name) ? $"{name}_filter" : name;

    private static ImmutableHashSet<string> Words(StringComparer comparer, string text) =>
        text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).ToImmutableHashSet(comparer);
}
