import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.StringJoiner;

/** Prints a line of JSON for each file: its properties, or null if Java refuses it. */
public class ReadProperties {
    public static void main(String[] files) {
        for (String file : files) {
            Properties properties = new Properties();
            try (Reader reader = Files.newBufferedReader(Path.of(file))) {
                properties.load(reader);
            } catch (IOException | IllegalArgumentException refusal) {
                System.out.println("null");
                continue;
            }
            StringJoiner pairs = new StringJoiner(",", "{", "}");
            properties.forEach((key, value) -> pairs.add(quote(key) + ":" + quote(value)));
            System.out.println(pairs);
        }
    }

    static String quote(Object text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.toString().chars().forEach(unit -> quoted.append(String.format("\\u%04x", unit)));
        return quoted.append('"').toString();
    }
}
