/* Entry points for network regression. R has checked every argument. */
#ifndef NONIID_QAP_GLUE_H
#define NONIID_QAP_GLUE_H

#include "glue.h"

SEXP noniid_take_cells(SEXP grid, SEXP matrix, SEXP order);
SEXP noniid_spread_cells(SEXP grid, SEXP cells);
SEXP noniid_is_symmetric(SEXP matrix);
SEXP noniid_qap_basis(SEXP x, SEXP y, SEXP columns, SEXP present);
SEXP noniid_qap_orders(SEXP draws, SEXP which);
SEXP noniid_qap_linear(SEXP grid, SEXP moving, SEXP fixed, SEXP tests,
                       SEXP draws, SEXP control);
SEXP noniid_qap_rank(SEXP grid, SEXP ranked, SEXP draws, SEXP control);

#endif
