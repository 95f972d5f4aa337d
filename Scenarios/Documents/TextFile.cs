using System.Text;
using System.Text.Unicode;

namespace TrainSim.Scenarios.Documents;

/// <summary>A file's text, and the name by which messages call it.</summary>
internal sealed record TextFile(string Name, string Text)
{
    public static TextFile Read(string path) => Reading(path, () => new TextFile(path, Decode(File.ReadAllBytes(path))));

    /// <summary>Does some reading, and words the failure of a path for the user.</summary>
    public static T Reading<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "this is a folder, not a file"
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file"
                : $"cannot be read: {error.Message}";
            throw new InputException($"{path}: {cause}");
        }
    }

    /// <summary>By the byte-order mark; without one, UTF-16 shows by its zero bytes, and what is not UTF-8 is taken as Windows' Latin-1.</summary>
    private static string Decode(byte[] bytes)
    {
        var unmarked = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        using StreamReader reader = new(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);

        // Not ReplaceLineEndings, which would also change Unicode's separators inside users' text.
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }
}
