"""Workbooks for tests, made in memory."""

import io

import openpyxl


def workbook(*sheets, merged=None):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    if merged:
        book.worksheets[1].merge_cells(merged)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()
