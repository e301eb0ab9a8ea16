/* Cuts UTF-8 text into fields. Lines end in LF, CRLF or CR. A field may be in
 * double quotes, inside which a doubled quote is one. */
#ifndef NONIID_IO_TOKENS_H
#define NONIID_IO_TOKENS_H

#include <stddef.h>

typedef struct {
  const char *text;
  size_t length;
  /* A table has one delimiter and keeps empty fields. With none (0), fields are
   * words between blanks and `spaces`, and each of `marks` is a word itself. */
  char delimiter;
  const char *spaces, *marks;
  char comment; /* starts a line that is skipped; or 0 */
  size_t at, line;
  int in_row;
} tokenizer;

typedef struct {
  size_t start, length; /* without quotes and surrounding blanks */
  size_t line;
  int first; /* of its row */
  int quoted;
} token;

typedef enum { TOKEN_FOUND, TOKEN_END, TOKEN_BAD_QUOTE } token_status;

token_status next_token(tokenizer *source, token *field);

/* Copies a field's text, undoubling quotes, and returns its length. */
size_t copy_token(const tokenizer *source, token field, char *out);

#endif
