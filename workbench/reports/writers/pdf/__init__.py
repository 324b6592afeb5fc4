"""Prints a report as a paginated PDF."""

from workbench.reports.writers.pdf.drawings import Drawings, PageImage, page_images
from workbench.reports.writers.pdf.pages import as_pdf

__all__ = ["Drawings", "PageImage", "as_pdf", "page_images"]
