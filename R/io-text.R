# From a file's bytes to fields and numbers. A "where" is a function that says,
# for a position among some values, which line or cell it came from.

decode_text <- function(bytes, encoding) {
  starts <- function(...) identical(bytes[seq_len(...length())], as.raw(c(...)))
  zeros <- which(utils::head(bytes, 200) == 0) %% 2
  marked <- if (starts(0xff, 0xfe, 0, 0)) {
    "UTF-32LE"
  } else if (starts(0xff, 0xfe) || starts(0xfe, 0xff)) {
    if (starts(0xff)) "UTF-16LE" else "UTF-16BE"
  } else if (length(zeros) > min(length(bytes), 200) / 4) {
    if (mean(zeros) < 0.5) "UTF-16LE" else "UTF-16BE"
  }
  convert <- function(from) {
    text <- naming_errors(
      iconv(list(bytes), from, "UTF-8", toRaw = TRUE, sub = "\001")[[1]],
      "encoding"
    )
    if (length(grepRaw(as.raw(0), text, fixed = TRUE)) + length(
      grepRaw(as.raw(1), text, fixed = TRUE)
    ) > 0) {
      abort(
        "This is not {from} text, nor another known format.", "Give its {.arg
         encoding} or {.arg format}."
      )
    }
    text
  }
  encoding <- encoding %||% marked
  if (length(grepRaw(as.raw(0), bytes, fixed = TRUE)) > 0 &&
    is.null(encoding)) {
    abort("This is not text, nor another known format.")
  }
  if (is.null(encoding) && !validUTF8(rawToChar(bytes))) {
    if (grepl(
      "[\\xc3-\\xc5][\\x80-\\xbf]", rawToChar(bytes),
      perl = TRUE, useBytes = TRUE
    )) {
      abort(
        "The file seems to mix UTF-8 with another encoding.", "Save it again as
         UTF-8, or set {.arg encoding}."
      )
    }
    encoding <- "CP1252"
    inform(
      "The file is not UTF-8; reading it as Windows-1252. If labels look wrong,
       set {.arg encoding}."
    )
  }
  if (!is.null(encoding)) {
    bytes <- convert(encoding)
  }
  # A byte-order mark and an old end-of-file mark become blanks.
  bytes[seq_len(3 * starts(0xef, 0xbb, 0xbf))] <- as.raw(32)
  bytes[length(bytes)[identical(
    bytes[length(bytes)],
    as.raw(26)
  )]] <- as.raw(32)
  `Encoding<-`(rawToChar(bytes), "UTF-8")
}

# A list of `text`, `line`, `row` and `quoted`, one element a field.
tokenize <- function(
  text, delimiter = "", spaces = "", marks = "",
  comment = ""
) {
  tokens <- .Call(C_tokens, text, c(delimiter, spaces, marks, comment), Inf)
  if (tokens$bad_line > 0) {
    abort(
      "A quotation on line {tokens$bad_line} is not closed, or has text right
       after it."
    )
  }
  tokens[1:4]
}

take_tokens <- function(tokens, which) {
  lapply(tokens, `[`, which)
}

on_lines <- function(lines) {
  function(i) paste("line", lines[i])
}

# The position of each token in its row.
token_columns <- function(tokens) {
  sequence(rle(tokens$row)$lengths)
}

number_pattern <- "^[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?$"
missing_words <- c("NA", "N/A", "n/a", "#N/A", "NaN", ".")
blank_marks <- c("", "-", "--", "---", "\u2013", "\u2014")

looks_numeric <- function(text) {
  grepl(
    "^[-+\u2212]?[.,]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?$|^(TRUE|FALSE)$", text,
    ignore.case = TRUE
  )
}

# The decimal mark of these values. 1,234 could be either, and so could 1.234 in
# a file with semicolons.
guess_decimal <- function(values, text, where, semicolons) {
  commas <- any(grepl("^[^.]*[0-9],[0-9]", values))
  mark <- if (commas) "," else if (semicolons) "."
  marked <- if (!is.null(mark)) {
    values[grepl(mark, values,
      fixed = TRUE
    ) & looks_numeric(values)]
  }
  if (length(marked) > 0 &&
    all(grepl("^[-+]?[1-9][0-9]{0,2}([.,][0-9]{3})+$", marked))) {
    abort(
      "{.val {marked[1]}} at {where(match(marked[1], text))} could have a
       decimal mark or a thousands mark.",
      "Give the decimal mark, as in {.code dec = \",\"}."
    )
  }
  mark %||% "."
}

# NA for missing and blank cells; any other text is an error.
parse_numbers <- function(text, where, options) {
  values <- unique(text)
  absent <- values %in% c(options$na, blank_marks)
  dec <- options$dec %||% guess_decimal(
    values[!absent], text, where, identical(options$sep, ";")
  )
  clean <- gsub("\u2212", "-", values, fixed = TRUE)
  if (dec == ",") {
    clean <- chartr(",.", ".,", clean)
  }
  if (!is.null(options$dec)) {
    grouped <- grepl(
      "^[-+]?[0-9]{1,3}(,[0-9]{3})+(\\.[0-9]*)?$", clean,
      perl = TRUE
    )
    clean[grouped] <- gsub(",", "", clean[grouped], fixed = TRUE)
  }
  valid <- grepl(number_pattern, clean, perl = TRUE) & !absent
  numbers <- rep(NA_real_, length(values))
  numbers[valid] <- as.numeric(clean[valid])
  numbers[!valid] <- match(toupper(clean[!valid]), c("FALSE", "TRUE")) - 1
  bad <- values[!absent & !is.finite(numbers)]
  if (length(bad) > 0) {
    abort(
      "{listing(strtrim(bad[1], 40))} at {where(match(bad[1], text))} is not a
       number.",
      "Correct it or, if it marks a missing tie, list it in {.arg na}."
    )
  }
  # A code of 99 also marks 99.0.
  numbers[numbers %in% as.numeric(
    grep(number_pattern, options$na, value = TRUE)
  )] <- NA
  numbers[match(text, values)]
}

# A size that a header states.
parse_size <- function(text, line, what) {
  if (!isTRUE(grepl("^[0-9]+$", text)) || as.numeric(text) < 1) {
    abort(
      "{what} on line {line} must be a positive whole number; got
       {listing(text)}."
    )
  }
  as.numeric(text)
}

# Node numbers from 1 to n.
parse_nodes <- function(text, n, where) {
  values <- unique(text)
  numbers <- rep(NA_real_, length(values))
  digits <- grepl("^[0-9]+$", values)
  numbers[digits] <- as.numeric(values[digits])
  bad <- values[is.na(numbers) | numbers < 1 | numbers > n]
  if (length(bad) > 0) {
    abort(
      "{listing(bad[1])} at {where(match(bad[1], text))} is not a node number
       from 1 to {big(n)}."
    )
  }
  numbers[match(text, values)]
}

check_value_count <- function(tokens, wanted, line) {
  found <- length(tokens$text)
  if (found < wanted) {
    abort(
      "The header promises {big(wanted)} values, and the data end at line
       {max(line, tokens$line)} with {big(found)}.",
      "The file may be truncated."
    )
  }
  if (found > wanted) {
    abort(
      "The header promises {big(wanted)} values, and more follow at line
       {tokens$line[wanted + 1]}."
    )
  }
}
