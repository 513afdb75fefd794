namespace SchemaBench.Tests.Advising;

/// <summary>Reads on a shop, each with words from the reason of a rewrite that must apply to it.</summary>
internal static class RewriteCases
{
    private const string Customer =
        "{ $lookup: { from: 'customers', localField: 'customer', foreignField: '_id', as: 'c' } }";

    private const string Buyer =
        "{ $lookup: { from: 'customers', localField: 'buyer', foreignField: 'code', as: 'c' } }";

    private const string Nation =
        "{ $lookup: { from: 'nations', localField: 'c.nation', foreignField: '_id', as: 'n' } }, { $unwind: '$n' }";

    private const string Placed = "{ $lookup: { from: 'orders', localField: '_id', foreignField: 'customer', as: 'o' } }";
    private const string Inner = "{ $unwind: '$c' }";
    private const string Outer = "{ $unwind: { path: '$c', preserveNullAndEmptyArrays: true } }";
    private const string First = "{ $set: { c: { $arrayElemAt: ['$c', 0] } } }";
    private const string Page = "{ $sort: { total: -1, _id: 1 } }, { $skip: params.skip }, { $limit: 4 }";
    private const string Gold = "{ $match: { 'c.tier': params.tier } }";
    private const string Count = "{ $count: 'rows' }";
    private const string Latest = "{ $sort: { day: -1, _id: -1 } }";

    /// <summary>It uses a join and hides which match a row has, as two matches of one order tie in a sort.</summary>
    private const string Brief = "{ $project: { total: 1, c: { $type: '$c' } } }";

    public static (string Reason, string Code)[] All { get; } =
    [
        Orders("Leave out the join", Customer, Inner, Latest, Count),
        Orders("Leave out the join", Buyer, Outer, "{ $group: { _id: '$status', n: { $sum: 1 } } }"),
        Orders("Leave out the join", Buyer, Inner, Nation, "{ $project: { total: 1, n: 1 } }", Count),
        Customers("Leave out many", Placed, "{ $set: { many: { $size: '$o' } } }", "{ $project: { tier: 1 } }"),
        Orders("Leave out the sort", Latest, "{ $group: { _id: '$customer', most: { $max: '$total' } } }"),
        Orders("Unwind c right after", Buyer, "{ $set: { x: '$total' } }", Inner, Gold),
        Orders("Filter on status before", Customer, Inner, "{ $match: { status: params.status, 'c.tier': 'gold' } }"),
        Orders("before grouping", "{ $group: { _id: '$status', n: { $sum: 1 } } }", "{ $match: { _id: params.status } }"),
        Orders("before the $unwind too", "{ $unwind: '$lines' }", "{ $match: { 'lines.qty': params.least } }"),
        Orders(
            "before the $unwind too",
            "{ $unwind: '$lines' }, { $match: { 'lines.sku': 'a', 'lines.qty': { $gte: params.least } } }"),
        Orders("before the $unwind too", "{ $unwind: '$helpers' }, { $match: { helpers: { $gt: 2, $lt: 6 } } }"),

        Orders("Start from the customers", Customer, Inner, Gold, "{ $group: { _id: '$c.nation', t: { $sum: '$total' } } }"),
        Orders("Start from the customers", Buyer, Inner, Gold, Page, Brief),
        Orders("Start from the customers", Buyer, Gold, "{ $project: { total: 1, tier: '$c.tier' } }"),
        Orders("Start from the customers", Buyer, "{ $match: { 'c.tier': 'gold' } }"),
        Orders("Start from the customers", Buyer, First, "{ $match: { 'c.tier': { $ne: 'gold' } } }"),
        Orders("Start from the customers", Buyer, Outer, "{ $match: { 'c.tier': 'gold' } }", "{ $project: { status: 1 } }"),
        Orders(
            "Start from the nations",
            Latest,
            Customer,
            Inner,
            "{ $set: { twice: ['$total', '$total'] } }",
            Nation,
            "{ $match: { 'n.region': 1, $expr: { $ne: ['$total', '$n._id'] } } }",
            "{ $limit: 3 }, { $project: { twice: 1, name: '$n.name' } }"),
        Orders(
            "Start from the nations",
            Customer,
            Inner,
            Nation,
            "{ $match: { $or: [{ 'n.name': 'n1', status: 'open' }, { 'n.name': 'n2', 'c.tier': 'gold' }] } }",
            "{ $group: { _id: '$c._id', name: { $first: '$n.name' }, t: { $avg: '$total' } } }"),
        Orders(
            "Start from the customers",
            "{ $lookup: { from: 'customers', localField: 'helpers', foreignField: '_id', as: 'helpers' } }",
            "{ $unwind: '$helpers' }, { $match: { 'helpers.tier': 'gold' } }"),
        Orders(
            "Start from the nations",
            """
            { $lookup: { from: 'customers', let: { id: '$customer', t: '$total' }, as: 'c', pipeline: [
              { $match: { $expr: { $and: [{ $eq: ['$_id', '$$id'] }, { $ne: ['$nation', '$$t'] }] } } },
              { $lookup: { from: 'nations', localField: 'nation', foreignField: '_id', as: 'home', pipeline: [
                { $match: { region: 1 } }] } },
              { $unwind: '$home' }] } }
            """,
            Inner),
        Orders(
            "Start from the customers",
            """
            { $lookup: { from: 'customers', localField: 'customer', foreignField: '_id', as: 'c', pipeline: [
              { $match: { tier: 'gold' } }, { $project: { code: 1 } }] } }
            """,
            Inner,
            "{ $group: { _id: '$c.code', n: { $sum: 1 } } }"),
        Customers("Start from orders", Placed, "{ $unwind: '$o' }, { $group: { _id: '$tier', t: { $sum: '$o.total' } } }"),
        Orders(
            "Join nations later",
            "{ $lookup: { from: 'nations', localField: 'total', foreignField: '_id', as: 'n' } }, { $unwind: '$n' }",
            Customer,
            Inner,
            Gold),

        Orders("page first", Customer, Inner, Nation, "{ $project: { total: 1, name: '$n.name' } }", Page),
        Orders("page first", Buyer, Outer, Brief, Page),
        Customers("page first", Placed, "{ $set: { n: { $size: '$o' } } }, { $sort: { tier: 1, _id: 1 } }, { $limit: 3 }"),
        Orders("as soon as the page", Customer, Inner, Gold, Page, Brief),

        Orders("outside the $facet", "{ $match: { status: params.status } }", Customer, Inner,
            $"{{ $facet: {{ total: [{Count}], rows: [{Page}, {Brief}] }} }}"),
        Orders("outside the $facet", $$"""
            { $facet: { open: [{ $match: { status: params.status } }, {{Count}}], top: [{ $match: { total: 5 } }] } }
            """),
        Orders("before the $facet", $"{{ $facet: {{ rows: [{Page}], total: [{Count}] }} }}"),

        Orders("an index can skip", Latest, "{ $group: { _id: '$customer', id: { $first: '$_id' } } }"),
        Orders("an index can skip", Latest, "{ $group: { _id: { c: '$customer' }, id: { $last: '$_id' } } }"),
        Orders("an index can skip", "{ $group: { _id: '$status', last: { $max: '$day' } } }"),
        Orders(
            "an index can skip",
            "{ $group: { _id: '$status', s: { $bottom: { sortBy: { day: 1, _id: 1 }, output: '$total' } } } }"),
        Orders("while grouping", Latest, "{ $group: { _id: '$status', t: { $first: '$total' }, n: { $sum: 1 } } }"),
        Orders("instead of pushing", Latest,
            "{ $group: { _id: '$status', all: { $push: '$$ROOT' } } }, { $replaceWith: { $first: '$all' } }"),
        Orders("instead of pushing", Latest,
            "{ $group: { _id: '$status', all: { $push: '$total' } } }, { $set: { all: { $last: '$all' } } }"),
        Orders("instead of pushing", Latest, "{ $group: { _id: '$status', all: { $push: '$total' } } }",
            "{ $project: { top: { $slice: ['$all', 2] }, n: { $size: '$all' } } }"),

        Orders("with localField", """
            { $lookup: { from: 'customers', let: { b: '$buyer' }, as: 'c', pipeline: [
              { $match: { $expr: { $and: [{ $eq: ['$$b', '$code'] }, { $eq: ['$tier', params.tier] }] } } }] } }
            """),
        Orders("with localField", """
            { $lookup: { from: 'customers', let: { ids: '$helpers' }, as: 'c', pipeline: [
              { $match: { $expr: { $in: ['$_id', '$$ids'] } } }, { $sort: { _id: 1 } }] } }
            """),
        Orders("with localField", "{ $unwind: '$lines' }", """
            { $lookup: { from: 'nations', let: { q: '$lines.qty' }, as: 'n', pipeline: [
              { $match: { $expr: { $eq: ['$_id', '$$q'] } } }] } }
            """),
        Where("plain filter", "{ $or: [{ $lt: ['$total', 3] }, { $in: ['$status', ['open', params.status]] }] }"),
        Where("plain filter", "{ $and: [{ $lte: [3, '$total'] }, { $ne: ['$status', 'open'] }] }"),
        ("plain filter", "db.orders.countDocuments({ $expr: { $eq: ['$status', params.status] } })"),

        Customers("first match", Placed, "{ $match: { o: { $size: 0 } } }, { $project: { o: 0 } }"),
        Customers("2 matches", Placed, "{ $project: { any: { $ne: ['$o', []] }, two: { $slice: ['$o', 2] } } }"),
        Customers("Count the orders", Placed, "{ $set: { n: { $size: '$o' } } }, { $unset: 'o' }"),
        Customers("Total the orders", Placed,
            "{ $project: { a: { $sum: '$o.total' }, b: { $min: '$o.total' }, c: { $avg: '$o.total' } } }"),
        Customers("Filter the orders", Placed,
            "{ $set: { o: { $filter: { input: '$o', cond: { $eq: ['$$this.status', params.status] } } } } }"),
        Customers("Sort the orders", Placed,
            "{ $project: { last: { $first: { $sortArray: { input: '$o', sortBy: { day: -1, _id: 1 } } } } } }"),
        Customers("Test status inside", Placed, "{ $match: { 'o.status': { $ne: 'lost' } } }, { $project: { o: 0 } }"),
        Customers("Test status inside", Placed, "{ $match: { 'o.status': 'lost' } }", Count),
        Customers("inside the join", Placed, "{ $match: { o: { $elemMatch: { total: { $gt: 3 } } } } }", Count),
        Customers("afterwards", """
            { $lookup: { from: 'orders', localField: 'code', foreignField: 'buyer', as: 'o', pipeline: [
              { $match: { status: params.status } }] } }
            """, "{ $match: { 'o.0': { $exists: false } } }, { $project: { tier: 1 } }"),
        Customers("Join only the first", Placed, "{ $unwind: '$o' }, { $match: { 'o.status': { $ne: 'lost' } } }",
            "{ $sort: { 'o.day': -1, 'o._id': 1 } }, { $group: { _id: '$tier', last: { $first: '$o' } } }"),

        Orders("once for each group", Buyer, Inner, Nation,
            "{ $group: { _id: '$n.name', rows: { $count: {} }, mean: { $avg: '$total' }, last: { $max: '$c._id' } } }"),
        Orders("once for each group", Buyer, Outer,
            "{ $group: { _id: { t: '$c.tier', s: '$status', b: '$buyer' }, least: { $min: '$total' } } }"),
        Orders("once for each group", Buyer, Inner, "{ $group: { _id: { t: '$c.tier', b: '$buyer' }, n: { $sum: 1 } } }"),
        Orders("page first", Customer, Inner,
            "{ $group: { _id: '$c._id', tier: { $first: '$c.tier' }, total: { $sum: '$total' } } }", Page),

        Where("range of day", "{ $eq: [{ $year: '$day' }, 2024] }"),
        Where("range of day", "{ $lte: [{ $year: '$day' }, params.year] }"),
        Where("range of day", "{ $and: [{ $eq: [{ $month: '$day' }, params.month] }, { $eq: [{ $year: '$day' }, 2024] }] }"),
        Where("range of day", "{ $eq: [{ $year: { date: '$day', timezone: 'Asia/Tokyo' } }, params.year] }"),
        Where("range of day", "{ $gt: [{ $dateToString: { date: '$day', format: '%Y-%m' } }, '2024-11'] }"),
        Where("range of day", "{ $eq: [{ $dateToString: { date: '$day', format: '%Y-%m-%d' } }, params.text] }"),
        Where("range of day", "{ $eq: [{ $dateTrunc: { date: '$day', unit: 'month' } }, params.date] }"),
        Where("range of day", "{ $lt: [{ $dateTrunc: { date: '$day', unit: 'week' } }, params.date] }"),
        Where("range of day", "{ $gt: [{ $dateTrunc: { date: '$day', unit: 'day' } }, ISODate('2024-12-31')] }"),
        Orders("before y is computed", "{ $set: { y: { $year: '$day' } } }, { $match: { y: params.year } }"),

        Orders("array operators", "{ $unwind: '$lines' }", """
            { $group: { _id: '$_id', status: { $first: '$status' }, n: { $sum: 1 }, most: { $max: '$lines.qty' },
              all: { $push: '$lines.qty' }, dear: { $sum: { $cond: [{ $gt: ['$lines.qty', '$_id'] }, 1, 0] } } } }
            """),
        Orders("array operators", "{ $unwind: '$lines' }, { $match: { 'lines.qty': { $gte: params.least } } }",
            "{ $group: { _id: { id: '$_id', s: '$status' }, lines: { $push: '$lines' } } }"),
        Orders("array operators", "{ $unwind: '$helpers' }, { $group: { _id: '$_id', mean: { $avg: '$helpers' } } }"),
        Customers("array operators", Placed, "{ $unwind: { path: '$o', preserveNullAndEmptyArrays: true } }",
            "{ $group: { _id: '$_id', n: { $sum: 1 }, t: { $sum: '$o.total' } } }"),
        Customers("array operators", Placed, "{ $unwind: '$o' }, { $match: { 'o.status': params.status } }",
            "{ $group: { _id: '$_id', t: { $sum: '$o.total' } } }"),

        ("one $in", """
            const found = []
            db.customers.find({ tier: params.tier }).forEach(function (one) {
              found.push(...db.orders.find({ customer: one._id }, { total: 1 }).sort({ _id: -1 }).toArray())
            })
            found
            """),
        ("one $in", """
            const rows = await db.collection('orders').find({}).limit(6).toArray();
            for (const row of rows) {
              row.buyer = await db.collection('customers').findOne({ code: row.buyer }, { projection: { _id: 1 } });
            }
            return rows;
            """),
        ("one $in", """
            const wanted = params.status;
            db.customers.find().map(c => ({
              n: db.orders.countDocuments({ customer: c._id, status: wanted }),
              home: db.nations.findOne({ _id: c.nation }, { _id: 0 }),
            })).toArray()
            """),
    ];

    /// <summary>Reads that look like one of those, where that rewrite would change the answer.</summary>
    public static (string Reason, string Code)[] Lookalikes { get; } =
    [
        Orders("Leave out the join", Customer, Inner, "{ $group: { _id: null, all: { $addToSet: '$$ROOT' } } }"),
        Customers("Leave out the join", Placed, "{ $unwind: '$o' }", Count),
        Orders("Leave out the sort", Latest, "{ $limit: 3 }, { $group: { _id: null, t: { $sum: '$total' } } }"),
        Orders("Filter on status", Customer, Inner, "{ $set: { status: '$c.tier' } }, { $match: { status: 'gold' } }"),
        Orders("Start from", Customer, Inner, Gold, "{ $limit: 2 }"),
        Orders("Start from", Customer, Inner, Gold, "{ $group: { _id: '$status', ids: { $push: '$_id' } } }"),
        Orders("page first", Customer, Inner, "{ $sort: { 'c.code': 1, _id: 1 } }, { $limit: 3 }"),
        Customers("Stop the join", Placed, "{ $match: { o: { $ne: [] } } }"),
        Customers("Stop the join", Placed, "{ $group: { _id: '$_id', all: { $first: '$o' } } }"),
        Customers("Count the orders", Placed, "{ $set: { n: { $size: '$o' } } }"),
        Orders("once for each group", Customer, Inner, "{ $group: { _id: '$status', t: { $sum: '$c.code' } } }"),
        Orders("outside the $facet", "{ $sample: { size: 30 } }", $"{{ $facet: {{ rows: [{Page}] }} }}"),
        Where("plain filter", "{ $gt: ['$total', params.least] }"),
        Where("range of", "{ $eq: [{ $month: '$day' }, 12] }"),
        ("one $in", """
            let least = 0;
            db.customers.find().toArray().map(c => db.orders.countDocuments({ customer: c._id, total: least++ }))
            """),
        ("one $in", """
            db.orders.find().toArray().map(order => {
              const one = db.customers.findOne({ _id: order.customer });
              one.order = order._id;
              return one;
            })
            """),
    ];

    private static (string, string) Orders(string reason, params string[] stages) =>
        (reason, $"db.orders.aggregate([{string.Join(", ", stages)}])");

    private static (string, string) Customers(string reason, params string[] stages) =>
        (reason, $"db.customers.aggregate([{string.Join(", ", stages)}])");

    private static (string, string) Where(string reason, string test) =>
        Orders(reason, $"{{ $match: {{ $expr: {test} }} }}");
}
