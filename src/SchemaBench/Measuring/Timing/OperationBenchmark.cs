using BenchmarkDotNet.Attributes;

namespace SchemaBench;

/// <summary>Times one operation on every design that does it.</summary>
public abstract class OperationBenchmark<TStudy>(string operation) : CaseBenchmark<TStudy>
    where TStudy : Study, new()
{
    /// <summary>The name of the design being timed.</summary>
    [ParamsSource(nameof(Designs))]
    public string Design { get; set; } = "";

    /// <summary>The names of the designs that do the operation.</summary>
    public IEnumerable<string> Designs =>
        Study.Designs.Where(design => design.Handlers.ContainsKey(operation)).Select(design => design.Name);

    /// <summary>
    /// For a read with parameters, add their <c>[Params]</c> and append <c>" name=value"</c> for each.
    /// </summary>
    protected override string CaseName => $"{Design}/{operation}";

    /// <summary>Sends one request.</summary>
    [Benchmark]
    public Task Run() => NextRequestAsync();
}
