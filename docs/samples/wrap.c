#include <stdio.h>
#include <string.h>

/* Prints the words of a text,
 * as many to a row as fit. */
static void wrap(char *text, size_t width)
{
	size_t used = 0;
	for (char *word = strtok(text, " "); word; word = strtok(NULL, " ")) {
		size_t length = strlen(word);
		if (used > 0 && used + 1 + length > width) {
			putchar('\n');
			used = 0;
		}
		used += printf(used > 0 ? " %s" : "%s", word);
	}
}

int main(int count, char **arguments) {
	for (int at = 1; at < count; at++) {
		wrap(arguments[at], 40);
	}
}