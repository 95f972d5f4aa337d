using TrainSim.Scenarios.Documents;
using TrainSim.Scenarios.Format;

namespace TrainSim.Scenarios.Files;

/// <summary>The built-in scenarios.json and the files that it refers to.</summary>
internal static class Examples
{
    public const string MainFile = "scenarios.json";

    private const string SchemaFile = "scenarios.schema.json";

    /// <summary>The build embeds this in every library, and it is no example.</summary>
    private const string SourceHashes = "source-hashes.txt";

    /// <summary>What <c>init</c> writes: the examples, and a JSON Schema for editors, by relative path.</summary>
    public static IEnumerable<TextFile> All =>
        typeof(Examples)
            .Assembly.GetManifestResourceNames()
            .Where(name => name != SourceHashes)
            .Order(StringComparer.Ordinal)
            .Select(name => new TextFile(name, name == MainFile ? WithSchema(Read(name).Text) : Read(name).Text))
            .Append(new(SchemaFile, JsonPrinter.Print(ScenarioFormat.JsonSchema())));

    public static TextFile Read(string name)
    {
        using StreamReader reader = new(
            typeof(Examples).Assembly.GetManifestResourceStream(name)
                ?? throw new InputException($"{name}: there is no such built-in file")
        );
        return new($"built-in {name}", reader.ReadToEnd());
    }

    private static string WithSchema(string text) =>
        text.Insert(text.IndexOf('{') + 1, $"\n  \"$schema\": \"./{SchemaFile}\",");
}
