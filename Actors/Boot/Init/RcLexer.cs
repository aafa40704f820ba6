using System.Text;

namespace AndroidActors.Actors.Boot.Init;

/// <summary>Splits an .rc file into lines of words: quotes, backslash escapes, folded lines and comments.</summary>
internal static class RcLexer
{
    public static List<RcLine> Lines(string file, string text, Action<string> error)
    {
        text = text.Replace("\r\n", "\n").Replace('\r', '\n') + "\n";
        var (lines, words, word) = (new List<RcLine>(), new List<string>(), new StringBuilder());
        var (number, firstNumber, inWord) = (1, 1, false);
        for (var at = 0; at < text.Length; at++)
        {
            switch (text[at])
            {
                case ' ' or '\t' or '\n':
                    if (inWord)
                        words.Add(word.ToString());
                    (_, inWord) = (word.Clear(), false);
                    if (text[at] != '\n')
                        break;
                    if (words.Count > 0)
                        lines.Add(new RcLine(file, firstNumber, [.. words]));
                    words.Clear();
                    firstNumber = ++number;
                    break;
                case '#' when !inWord:
                    at = text.IndexOf('\n', at) - 1;
                    break;
                case '"' when text.IndexOf('"', at + 1) is > 0 and var end:
                    var quoted = text.AsSpan(at + 1, end - at - 1);
                    word.Append(quoted);
                    (number, at, inWord) = (number + quoted.Count('\n'), end, true);
                    break;
                case '"':
                    error($"{file}:{number}: a quote is never closed, so the rest of the file is left out");
                    return lines;
                case '\\' when text[at + 1] == '\n':
                    if (at + 2 == text.Length)
                        break;
                    for (number++, at++; text[at + 1] is ' ' or '\t';)
                        at++;
                    break;
                case '\\':
                    word.Append(text[++at] switch { 'n' => '\n', 'r' => '\r', 't' => '\t', var same => same });
                    inWord = true;
                    break;
                default:
                    word.Append(text[at]);
                    inWord = true;
                    break;
            }
        }
        return lines;
    }
}
