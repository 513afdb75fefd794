using MongoDB.Bson;

namespace SchemaBench.Studies.Portfolio.Designs;

/// <summary>Computes, for seeding, the rollup of each stock for every day, month and quarter that is over.</summary>
internal static class Rollups
{
    /// <summary>A document for each stock and period.</summary>
    public static IEnumerable<BsonDocument> Of(Market market) =>
        from period in Periods(market)
        from stock in period.Stocks.OrderBy(pair => pair.Key, StringComparer.Ordinal)
        select new BsonDocument
        {
            ["_id"] = new BsonDocument { ["symbol"] = stock.Key, ["time"] = period.Time, ["type"] = period.Type },
            ["volume"] = stock.Value.Volume,
            ["opening"] = stock.Value.Opening,
            ["high"] = stock.Value.High,
            ["low"] = stock.Value.Low,
            ["closing"] = stock.Value.Closing,
        };

    public static IEnumerable<(string Type, DateTime Time, Dictionary<string, Figures> Stocks)> Periods(Market market)
    {
        Dictionary<string, Figures> month = [], quarter = [];
        foreach (var day in market.History.Days().Select(day => new DateRange(day, day.AddDays(1))))
        {
            var today = new Dictionary<string, Figures>();
            foreach (var bar in market.Bars(day))
            {
                Figures.Add(today, bar.Symbol, Figures.Of(bar));
            }

            yield return ("D", day.StartUtc, today);
            Extend(month, today);
            if (day.End.Day == 1)
            {
                yield return ("M", day.EndUtc.AddMonths(-1), month);
                Extend(quarter, month);
                month = [];
            }

            if (day.End.Day == 1 && day.End.Month % 3 == 1)
            {
                yield return ("Q", day.EndUtc.AddMonths(-3), quarter);
                quarter = [];
            }
        }
    }

    private static void Extend(Dictionary<string, Figures> longer, Dictionary<string, Figures> later)
    {
        foreach (var (symbol, figures) in later)
        {
            Figures.Add(longer, symbol, figures);
        }
    }
}
