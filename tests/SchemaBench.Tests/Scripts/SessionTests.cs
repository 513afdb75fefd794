using SchemaBench.Queries;
using static SchemaBench.Tests.Scripts.Scripted;

namespace SchemaBench.Tests.Scripts;

public class SessionTests
{
    /// <summary>It gives <c>s</c>, <c>rows</c> in that session, and <c>add(id)</c>.</summary>
    internal const string Shell = """
        const s = db.getMongo().startSession(), rows = s.getDatabase(db.getName()).rows
        const add = _id => rows.updateOne({ _id }, { $inc: { n: 1 } });

        """;

    internal const string Node = """
        const session = client.startSession(), s = session, rows = client.db().collection('rows')
        const add = _id => rows.updateOne({ _id }, { $inc: { n: 1 } }, { session });

        """;

    [Theory]
    [InlineData(Shell + "s.withTransaction(() => { add(1); add(2) })", "1 1 0", "update update commitTransaction")]
    [InlineData(Shell + "add(s.withTransaction(() => { add(1); return 3 }))", "1 0 1", "update commitTransaction update")]
    [InlineData(Shell + "await s.withTransaction(async () => { await add(1); await add(2) })", "1 1 0", "update update commitTransaction")]
    [InlineData(Shell + "s.startTransaction(); add(1); s.commitTransaction(); s.startTransaction(); add(2); s.abortTransaction()", "1 0 0", "update commitTransaction update abortTransaction")]
    [InlineData(Shell + "try { s.withTransaction(() => { add(1); throw 2 }) } catch (id) { add(id) } finally { s.endSession() }", "0 1 0", "update abortTransaction update")]
    [InlineData(Shell + "add(s.withTransaction(() => { add(1); s.abortTransaction(); return 2 }))", "0 1 0", "update abortTransaction update")]
    [InlineData(Shell + "s.startTransaction(); add(1); s.endSession(); db.rows.updateOne({ _id: 1 }, { $inc: { n: 5 } })", "5 0 0", "update abortTransaction update")]
    [InlineData(Shell + "s.startTransaction(); add(1); rows.find().batchSize(2).next()", "0 0 0", "update find killCursors abortTransaction")]
    [InlineData(Shell + "s.withTransaction(() => { add(1); add(2 + rows.findOne().n + db.rows.findOne().n) })", "1 0 1", "update find find update commitTransaction")]
    [InlineData(Node + "await add(await s.withTransaction(async () => { await add(1); await add(2); return 3 }))", "1 1 1", "update update commitTransaction update")]
    [InlineData(Node + "s.withTransaction(() => Promise.all([1, 2].map(add))).then(() => s.endSession())", "1 1 0", "update update commitTransaction")]
    [InlineData(Node + "try { await s.withTransaction(async () => { await add(1); await rows.insertOne({ _id: 2 }, { session }) }) } catch (e) { if (e.code === 11000) await add(3) } finally { await s.endSession(); await client.close() }", "0 0 1", "update insert abortTransaction update")]
    [InlineData(Node + "s.startTransaction(); try { await add(1); throw new Error() } catch { if (s.inTransaction()) await s.abortTransaction() }", "0 0 0", "update abortTransaction")]
    [InlineData(Node + "await s.withTransaction(async () => { await add(1); await rows.updateOne({ _id: 2 }, { $inc: { n: 1 } }, { session: undefined }); throw 0 }).catch(() => {})", "0 1 0", "update update abortTransaction")]
    [InlineData("await client.withSession(s => s.withTransaction(session => db.collection('rows').updateMany({}, { $inc: { n: 2 } }, { session })))", "2 2 2", "update commitTransaction")]
    [InlineData("await client.withSession({}, async session => { session.startTransaction(); await db.collection('rows').deleteMany({}, { session }) }); db.rows.updateOne({}, { $inc: { n: 1 } })", "1 0 0", "delete abortTransaction update")]
    public async Task Transaction_CommitsOrRollsBack_AsTheScriptSays(string code, string balances, string sent)
    {
        using var accounts = new Accounts(await OneMemberSet.SharedUriAsync());

        await accounts.RunAsync(code);

        Assert.Equal((balances, sent), (accounts.Balances, accounts.SentNames));
    }

    [Theory]
    [InlineData("throw new Error('too poor')", "s.yaml:13: The script threw: too poor.")]
    [InlineData("db['oth' + `${'er'}`].find()", "s.yaml:13: Unknown collection 'other'")]
    public async Task Fault_InATransaction_RollsItBackAndNamesTheLine(string fault, string message)
    {
        using var accounts = new Accounts(await OneMemberSet.SharedUriAsync());

        foreach (var start in (string[])[Shell + "s.withTransaction(() => { add(1)", Node + "await s.withTransaction(async () => { await add(1)"])
        {
            var error = await Assert.ThrowsAsync<ScriptException>(() => accounts.RunAsync($"{start}; {fault} }})"));

            Assert.Contains(message, error.Message);
            Assert.Equal(("0 0 0", "update abortTransaction"), (accounts.Balances, accounts.SentNames));
        }
    }

    [Fact]
    public async Task EveryMethod_TakesTheSessionAmongItsOptions()
    {
        using var accounts = new Accounts(await OneMemberSet.SharedUriAsync());

        await accounts.RunAsync(Node + """
            const o = { session }, one = { _id: 1 }, set = { $set: { n: 7 } }
            s.startTransaction()
            await rows.find({}, { session, batchSize: 2 }).toArray(); await rows.findOne(one, o); await rows.find({}, o).count()
            await rows.aggregate([], o).next(); await rows.countDocuments({}, o); await rows.distinct('n', {}, o)
            await rows.insertOne({ session: 'mine' }, o); await rows.insertMany([{}], o); await rows.replaceOne(one, {}, o)
            await rows.updateOne(one, set, o); await rows.updateMany({}, set, o); await rows.findOneAndUpdate(one, set, o)
            await rows.findOneAndReplace(one, {}, o); await rows.findOneAndDelete(one, o); await rows.deleteOne({}, o)
            await rows.bulkWrite([{ insertOne: {} }, { deleteOne: { filter: {} } }], o); await rows.deleteMany({}, o)
            """);

        Assert.Equal(20, accounts.Sent.Count);
        Assert.NotNull(Assert.Single(accounts.Sent.Select(command => new SentCommand(command).Transaction).Distinct()));
        Assert.Equal("mine", accounts.Sent[7]["documents"][0]["session"]);
        Assert.Equal("0 0 0", accounts.Balances);
    }

    /// <summary>Each name is that of mongosh's error.</summary>
    [Theory]
    [InlineData("s.commitTransaction()", "MongoTransactionError")]
    [InlineData("s.startTransaction(); s.startTransaction()", "MongoTransactionError")]
    [InlineData("s.startTransaction(); s.abortTransaction(); s.abortTransaction()", "MongoTransactionError")]
    [InlineData("s.startTransaction({ writeConcern: { w: 0 } })", "MongoTransactionError")]
    [InlineData("s.startTransaction(); rows.find().readPref('secondary').toArray()", "MongoTransactionError")]
    [InlineData("s.startTransaction(); rows.estimatedDocumentCount()", "MongoServerError")]
    [InlineData("s.endSession(); rows.findOne()", "MongoExpiredSessionError")]
    public async Task Misuse_IsAnErrorThatTheScriptCanCatch(string code, string name)
    {
        using var accounts = new Accounts(await OneMemberSet.SharedUriAsync());

        var answer = await accounts.RunAsync($$"""
            const s = db.getMongo().startSession(), rows = s.getDatabase(db.getName()).rows
            try { {{code}}; 'no error' } catch (error) { error.name }
            """);

        Assert.Equal(name, answer);
    }

    [Theory]
    [InlineData("db.rows.find().readConcern('majority').readPref('nearest', [{}])", "{ readConcern: { level: 'majority' }, $readPreference: { mode: 'nearest', tags: [{}] } }")]
    [InlineData("db.rows.find().readPref('secondary')", "{ $readPreference: { mode: 'secondaryPreferred' } }")]
    [InlineData("db.rows.find().readConcern('local').count()", "{ readConcern: { level: 'local' } }")]
    [InlineData("db.rows.aggregate([], { readConcern: { level: 'available' } })", "{ readConcern: { level: 'available' } }")]
    [InlineData("db.rows.aggregate([{ $merge: 'rows' }], { writeConcern: { w: 1 } })", "{ writeConcern: { w: 1 } }")]
    [InlineData("db.rows.distinct('n', {}, { readConcern: 'majority', readPreference: 'nearest' })", "{ readConcern: { level: 'majority' }, $readPreference: { mode: 'nearest' } }")]
    [InlineData("db.rows.estimatedDocumentCount({ readConcern: { level: 'local' } })", "{ readConcern: { level: 'local' } }")]
    [InlineData("db.rows.deleteOne({}, { writeConcern: { w: 'majority', journal: true, wtimeoutMS: 60000 } })", "{ writeConcern: { w: 'majority', wtimeout: 60000, j: true } }")]
    [InlineData("db.getMongo().setReadPref('nearest'); db.getMongo().setReadConcern('local'); db.rows.findOne()", "{ readConcern: { level: 'local' }, $readPreference: { mode: 'nearest' } }")]
    [InlineData("db.getMongo().setWriteConcern(1, 60000); db.rows.insertOne({})", "{ writeConcern: { w: 1, wtimeout: 60000 } }")]
    [InlineData("db.collection('rows').find().withReadConcern('local').withReadPreference('nearest').next()", "{ readConcern: { level: 'local' }, $readPreference: { mode: 'nearest' } }")]
    [InlineData("client.db(db.databaseName, { readConcern: 'local', readPreference: 'nearest' }).collection('rows', { readConcern: 'available' }).findOne()", "{ readConcern: { level: 'available' }, $readPreference: { mode: 'nearest' } }")]
    public async Task Concerns_ReachTheServer(string code, string expected)
    {
        using var accounts = new Accounts(await OneMemberSet.SharedUriAsync());

        await accounts.RunAsync(code);

        Assert.Equal(ShellReader.ReadValue(expected), ConcernsOf(accounts.Sent[0]));
    }

    [Theory]
    [InlineData("client.startSession()", "OPTIONS")]
    [InlineData("client.startSession({ defaultTransactionOptions: OPTIONS })", "")]
    [InlineData("db.getMongo().startSession({ readConcern: { level: 'snapshot' }, writeConcern: { w: 2 } })", "{ writeConcern: { w: 1 }, maxCommitTimeMS: 60000 }")]
    public async Task TransactionsOptions_GoWithItsFirstCommandAndItsCommit(string start, string options)
    {
        using var accounts = new Accounts(await OneMemberSet.SharedUriAsync());

        await accounts.RunAsync($$"""
            const OPTIONS = { readConcern: { level: 'snapshot' }, writeConcern: { w: 1 }, readPreference: 'primary', maxCommitTimeMS: 60000 }
            const session = {{start}}
            session.startTransaction({{options}})
            await db.collection('rows').deleteOne({}, { session, writeConcern: { w: 0 } })
            await db.collection('rows').distinct('n', {}, { session, readConcern: 'local' })
            await session.commitTransaction()
            """);

        Assert.Equal(
            ShellReader.ReadValue("[{ readConcern: { level: 'snapshot' } }, {}, { writeConcern: { w: 1 } }]"),
            new BsonArray(accounts.Sent.Select(ConcernsOf)));
        Assert.Equal(60000, accounts.Sent[^1].Number("maxTimeMS"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task CausalSession_ReadsAfterWhatAnotherHasSeen(bool isCausal)
    {
        using var accounts = new Accounts(await OneMemberSet.SharedUriAsync());

        await accounts.RunAsync(Shell + $$"""
            add(1)
            const other = db.getMongo().startSession({ causalConsistency: {{(isCausal ? "true" : "false")}} })
            other.advanceClusterTime(s.getClusterTime()); other.advanceOperationTime(s.getOperationTime())
            const same = other.getDatabase(db.getName()).rows
            same.findOne(); same.distinct('n')
            """);

        Assert.Equal([false, isCausal, isCausal], accounts.Sent.Select(Waits));
    }

    [Theory]
    [InlineData("db.rows.find().readConcern('majority')", true)]
    [InlineData("db.rows.find().readPref('secondary').next()", true)]
    [InlineData("db.rows.distinct('n', {}, { readPreference: 'nearest' })", true)]
    [InlineData("db.rows.find().readConcern('local')", false)]
    public async Task ReadThatMayLag_WaitsForReplication_OnlyWhileItIsChecked(string code, bool mayLag)
    {
        using var accounts = new Accounts(await OneMemberSet.SharedUriAsync());

        await accounts.RunAsync(code, isTimed: false);
        Assert.Equal(mayLag, Waits(accounts.Sent[0]));

        await accounts.RunAsync(code);
        Assert.False(Waits(accounts.Sent[0]));
    }

    [Theory]
    [InlineData("const name = 'admin'; client.db(name)", "'admin' is not allowed")]
    [InlineData("db.getMongo().getDB(db.getName() + '2')", "own database")]
    [InlineData("db.getMongo().startSession().getDatabase(['local'].pop())", "'local' is not allowed")]
    [InlineData("client.db().admin()", "Unknown collection 'admin'")]
    [InlineData("client.db().collection('system.users')", "Unknown collection")]
    [InlineData("client.bulkWrite([])", "Unknown method of the client")]
    [InlineData("client.startSession().bulkWrite([])", "Unknown method of a session")]
    [InlineData("client.startSession({ causal: true })", "Unknown option of startSession")]
    [InlineData("client.startSession().withTransaction({})", "needs a function")]
    [InlineData("client.startSession().advanceOperationTime(Timestamp(4e9, 1))", "time of another")]
    [InlineData("db.rows.findOne({}, { session: client.startSession() })", "among a method's options")]
    [InlineData("db.collection('rows').findOne({}, { session: 'mine' })", "must come from startSession")]
    [InlineData("while (true) client.startSession()", "commands")]
    public async Task ReachOrMistake_ThroughTheClient_NamesTheLineAndTheCause(string code, string cause)
    {
        var error = await Assert.ThrowsAsync<ScriptException>(() => RunAsync($"const fine = 1;\n{code}\n"));

        Assert.Matches($"s.yaml:12: .*{cause}", error.Message);
    }

    [Theory]
    [InlineData("client.db('bank').collection('rows').findOne()", "11:19: The database 'bank' is not allowed")]
    [InlineData("db.getMongo().startSession().getDatabase('admin')", "Write db.getName() in place of the name.")]
    [InlineData("db.rows.find().readPref('secondry')", "Unknown mode 'secondry'. Known: primary,")]
    [InlineData("db.rows.find().readConcern({ level: 5 })", "Unknown level '5'")]
    [InlineData("db.rows.find().readPref('primary', [{ a: 'b' }])", "takes no tags")]
    [InlineData("db.rows.insertOne({}, { writeConcern: { w: -1 } })", "a number of members")]
    [InlineData("db.rows.insertOne({}, { writeConcern: { wait: 1 } })", "writeConcern has no field 'wait'")]
    public void Mistake_ThatTheTextShows_IsRefusedBeforeAnythingRuns(string code, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(Study(code))).Message);

    [Fact]
    public void ParameterCalledClient_WithoutParams_IsStillAMistake() => Assert.Contains(
        "Write the parameter as params.client",
        Assert.Throws<InputException>(() => Load(Study("db.rows.find({ client })", "{ client: 1 }"))).Message);

    [Theory]
    [InlineData(Shell + "s.withTransaction(() => add(1))", true)]
    [InlineData(Node + "s['startTransaction']()", true)]
    [InlineData("db.collection('rows').findOne({}, { session: client.startSession({ snapshot: true }) })", true)]
    [InlineData(Node + "add(1) // withTransaction", false)]
    [InlineData("db.rows.findOne().startTransaction", false)]
    [InlineData("db.rows.insertOne({}, { writeConcern: { w: 'majority' } })", false)]
    public void Design_NeedsAReplicaSet_OnlyForWhatAStandaloneLacks(string code, bool needs) =>
        Assert.Equal(needs, Load(Study(code)).Designs[0].NeedsReplicaSet);

    [Theory]
    [InlineData(Shell + "add(1)")]
    [InlineData(Node + "add(1)")]
    [InlineData("const bank = db.getMongo().startSession().getDatabase(db.getName()); bank.getCollection('rows').deleteOne({})")]
    public void Sketch_FindsTheCollectionBehindASession(string code) =>
        Assert.Equal("rows", Assert.Single(Load(Study(code)).Spec.Designs[0].Operations["ask"].Commands).Collection);

    private static bool Waits(BsonDocument command) => command.Document("readConcern")?.Contains("afterClusterTime") == true;

    private static BsonDocument ConcernsOf(BsonDocument command) =>
        new(command.Where(field => field.Name is "readConcern" or "writeConcern" or "$readPreference"));
}
