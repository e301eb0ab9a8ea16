#include "io_tokens.h"

#include <string.h>

static char peek(const tokenizer *source, size_t ahead) {
  if (source->at + ahead >= source->length) {
    return 0;
  }
  return source->text[source->at + ahead];
}

static int is_break(char c) {
  return c == '\n' || c == '\r';
}

static int is_among(char c, const char *set) {
  return c != 0 && strchr(set, c) != NULL;
}

static int is_blank(const tokenizer *source, char c) {
  return c != source->delimiter &&
         (c == ' ' || c == '\t' || is_among(c, source->spaces));
}

static int ends_field(const tokenizer *source, char c) {
  return c == 0 || is_break(c) || c == source->delimiter ||
         (!source->delimiter &&
          (is_blank(source, c) || is_among(c, source->marks)));
}

static void advance(tokenizer *source) {
  const char c = peek(source, 0);
  source->line += c == '\n' || (c == '\r' && peek(source, 1) != '\n');
  source->at++;
}

static void skip_blanks(tokenizer *source) {
  while (is_blank(source, peek(source, 0))) {
    source->at++;
  }
}

static void find_row(tokenizer *source) {
  for (;;) {
    skip_blanks(source);
    const int comment = source->comment && peek(source, 0) == source->comment;
    while (comment && peek(source, 0) && !is_break(peek(source, 0))) {
      source->at++;
    }
    if (!is_break(peek(source, 0))) {
      return;
    }
    advance(source);
  }
}

static int read_quoted(tokenizer *source, token *field) {
  field->start = ++source->at;
  while (peek(source, 0) != '"' || peek(source, 1) == '"') {
    if (!peek(source, 0) || (!source->delimiter && is_break(peek(source, 0)))) {
      return 0;
    }
    source->at += peek(source, 0) == '"';
    advance(source);
  }
  field->length = source->at++ - field->start;
  if (source->delimiter) {
    skip_blanks(source);
  }
  return ends_field(source, peek(source, 0));
}

static void read_bare(tokenizer *source, token *field) {
  field->start = source->at;
  if (is_among(peek(source, 0), source->marks)) {
    source->at++;
  } else {
    while (!ends_field(source, peek(source, 0))) {
      source->at++;
    }
  }
  field->length = source->at - field->start;
}

/* The bytes of a blank, or of a no-break space, that ends or starts at `c`. */
static size_t padding(const char *c, size_t room, int backwards) {
  if (room > 0 && is_among(*c, " \t\r\n")) {
    return 1;
  }
  return room > 1 && memcmp(c - backwards, "\xc2\xa0", 2) == 0 ? 2 : 0;
}

static void trim(const tokenizer *source, token *field) {
  for (size_t bytes = 1; bytes > 0;) {
    bytes = padding(source->text + field->start, field->length, 0);
    field->start += bytes;
    field->length -= bytes;
  }
  for (size_t bytes = 1; bytes > 0 && field->length > 0;) {
    bytes = padding(source->text + field->start + field->length - 1,
                    field->length, 1);
    field->length -= bytes;
  }
}

token_status next_token(tokenizer *source, token *field) {
  field->first = !source->in_row;
  if (field->first) {
    find_row(source);
    if (!peek(source, 0)) {
      return TOKEN_END;
    }
  }
  skip_blanks(source);
  field->line = source->line;
  field->quoted = peek(source, 0) == '"';
  if (!field->quoted) {
    read_bare(source, field);
  } else if (!read_quoted(source, field)) {
    return TOKEN_BAD_QUOTE;
  }
  trim(source, field);
  skip_blanks(source);
  source->in_row = peek(source, 0) && !is_break(peek(source, 0));
  source->at += source->in_row && source->delimiter;
  return TOKEN_FOUND;
}

size_t copy_token(const tokenizer *source, token field, char *out) {
  size_t length = 0;
  for (size_t i = 0; i < field.length; i++) {
    out[length++] = source->text[field.start + i];
    i += field.quoted && source->text[field.start + i] == '"';
  }
  return length;
}
