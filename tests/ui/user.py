"""Drives the window as a person does: with mouse and key events, through its real dialogs."""

from contextlib import contextmanager
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QProgressDialog

from tests.samples import changed
from workbench.examples import open_example
from workbench.ui.main_window import MainWindow
from workbench.ui.pages.registry import PAGES

LEFT = Qt.MouseButton.LeftButton
Key = Qt.Key


class User:
    def __init__(self, qtbot, folder):
        self.qtbot, self.folder, self.messages = qtbot, folder, []
        self.window = MainWindow()
        self.window.resize(1366, 740)
        self.window.show()
        self.activate()
        self.session, self.grid, self.panel = self.window.session, self.window.data.grid, self.window.panel

    def activate(self, window=None):
        window = window or self.window
        window.activateWindow()
        self.qtbot.waitUntil(lambda: QApplication.activeWindow() is window)

    def leave(self):
        self.session.committing.emit()
        self.session.mark_saved(self.session.project, self.folder / "left.ppw")
        self.window.close()
        self.window.deleteLater()

    @property
    def analysis(self):
        return self.session.analysis

    @property
    def page(self):
        page = self.window.workspace.page
        page.canvas.finish_drawing()
        return page

    @property
    def banner(self):
        message = self.window.workspace.message
        return message.text() if message.isVisible() else ""

    def open_example(self, name, **settings):
        """With few resamples, to keep the tests quick."""
        project = open_example(name)
        chosen = changed(project.dataset.settings, **{"resamples": 39, **settings})
        self.session.open(project.with_dataset(replace(project.dataset, settings=chosen)))
        self.draw()

    def watch(self):
        """Lets the window act on what was done, and finish the plot."""
        QApplication.processEvents()
        for page in self.window.workspace.pages.values():
            page.canvas.finish_drawing()

    def draw(self):
        self.watch()
        self.page.canvas.draw()

    def settle(self):
        self.qtbot.waitUntil(
            lambda: not self.session.busy and getattr(self.page, "result", True) is not None, timeout=120_000
        )
        self.draw()

    def click(self, widget):
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(widget, LEFT, pos=QPoint(9, widget.height() // 2))
        self.watch()

    def tool(self, name):
        self.click(self.window.menus.toolbar.widgetForAction(self.window.menus.actions[name]))

    def menu(self, *path):
        menu = bar = self.window.menuBar()
        for words in path:
            action = next(a for a in menu.actions() if a.text().replace("&", "").startswith(words))
            assert action.isEnabled()
            if menu is not bar and action.menu():
                menu.setActiveAction(action)
                QTest.keyClick(menu, Key.Key_Right)
            else:
                QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
            menu = action.menu()
        self.activate()

    def go_to(self, key):
        """A tab of the current data set, or a study."""
        workspace, project = self.window.workspace, self.window.project
        if key not in workspace.tabs:
            self.pick(project.studies, key)
        else:
            if workspace.study:
                self.pick(project.datasets, self.session.project.current)
            place = workspace.tabs.index(key)
            assert workspace.bar.isTabVisible(place), f"this data set has no {key} tab"
            QTest.mouseClick(workspace.bar, LEFT, pos=workspace.bar.tabRect(place).center())
        self.draw()
        return self.page

    def page_keys(self):
        """The tabs that the current data set has, and the studies."""
        workspace = self.window.workspace
        return [
            key for key in PAGES if key not in workspace.tabs or (workspace.offers(key) and len(self.grid.cells.sheet))
        ]

    def pick(self, entries, key):
        self.click_cell(entries, [entry.key for entry in entries.entries].index(key), 0)
        self.watch()

    def look_at(self, name):
        """Clicks a data set in the project list."""
        self.pick(self.window.project.datasets, next(d.key for d in self.session.project.datasets if d.name == name))

    def focus(self):
        """There is no window manager to hand the focus back after a progress dialog has come and gone."""
        active = QApplication.activeWindow()
        if not (active and active.isVisible()):
            self.activate(QApplication.activeModalWidget())
        return QApplication.focusWidget() or self.window

    def press(self, *keys):
        for key in keys:
            QTest.keySequence(self.focus(), QKeySequence(key))
            self.watch()

    def type(self, text):
        for letter in text:
            special = {"\n": Key.Key_Return, "\t": Key.Key_Tab}.get(letter)
            if special:
                QTest.keyClick(self.focus(), special)
            else:
                QTest.sendKeyEvent(
                    QTest.KeyAction.Click, self.focus(), Key.Key_A, letter, Qt.KeyboardModifier.NoModifier
                )
            self.watch()

    def fill(self, field, text, end="\n"):
        self.click(field)
        field.setFocus()
        self.press("Ctrl+A", "Del")
        self.type(text + end)

    def choose(self, box, words):
        self.click(box)
        view, place = box.view(), box.findText(words)
        assert place >= 0
        QTest.keyClick(view, Key.Key_Home)
        for _ in range(place):
            QTest.keyClick(view, Key.Key_Down)
        QTest.keyClick(view, Key.Key_Return)
        self.activate()

    def click_cell(self, table, row, column, modifier=Qt.KeyboardModifier.NoModifier):
        index = table.model().index(row, column)
        table.scrollTo(index)
        table.setFocus()
        QTest.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(index).center())

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.grid.setFocus()
        self.press("Ctrl+V")
        self.draw()

    def spot(self, time, fraction):
        canvas = self.window.workspace.paper.canvas
        paper = canvas.plot.paper
        return canvas.position_of(canvas.plot.axes, np.array([paper.x(time), paper.y(fraction)])).toPoint()

    def point(self, number):
        """Where the failure of that rank stands, counting from 1."""
        points = self.analysis.sample.points
        return self.spot(points.time[number - 1], points.fraction[number - 1])

    def grip(self, name, kind):
        canvas = self.page.canvas
        grip = next(grip for grip in canvas.grips if grip.key == (name, kind))
        place = canvas.position_of(grip.axes, grip.at.mean(axis=0)).toPoint()
        return QPoint(place.x(), int(canvas.area_of(grip.axes).top()) + 70) if kind == "upright" else place

    def drag(self, start, end, release=True):
        canvas = self.page.canvas
        canvas.setFocus()
        QTest.mousePress(canvas, LEFT, pos=start)
        for step in range(1, 5):
            QTest.mouseMove(canvas, start + (end - start) * step / 4)
        if release:
            self.release(end)

    def release(self, at):
        QTest.mouseRelease(self.page.canvas, LEFT, pos=at)
        self.draw()

    @contextmanager
    def answering(self, *answers):
        """Meets each dialog in turn with a button's words, a path, or a function of the dialog."""
        left, met, errors, timer = list(answers), [], [], QTimer(interval=10)

        def respond(dialog, answer):
            try:
                dialog.activateWindow()
                QTest.qWaitForWindowActive(dialog)
                self._answer(dialog, answer)
            except Exception as error:
                errors.append(error)
                dialog.reject()

        def look():
            dialog = QApplication.activeModalWidget()
            if dialog and not isinstance(dialog, QProgressDialog) and not any(dialog is other for other in met):
                met.append(dialog)
                answer = left.pop(0) if left else None
                QTimer.singleShot(0, lambda: respond(dialog, answer))

        timer.timeout.connect(look)
        timer.start()
        try:
            yield
            self.qtbot.waitUntil(
                lambda: bool(errors) or (not left and not QApplication.activeModalWidget()), timeout=60_000
            )
        finally:
            timer.stop()
        if errors:
            raise errors[0]
        self.activate()

    def _answer(self, dialog, answer):
        assert answer is not None, f"unexpected dialog: {dialog.windowTitle()} {getattr(dialog, 'text', str)()}"
        if callable(answer):
            answer(dialog)
        elif isinstance(dialog, QMessageBox):
            self.messages.append(dialog.text())
            self.click(next(button for button in dialog.buttons() if button.text().replace("&", "") == answer))
        else:
            assert isinstance(dialog, QFileDialog), dialog.windowTitle()
            name = dialog.findChild(QLineEdit, "fileNameEdit")
            name.setText(str(answer))
            QTest.keyClick(name, Key.Key_Return)

    def save_as(self, name):
        with self.answering(self.folder / name):
            self.press("Ctrl+Shift+S")
        return self.folder / name

    def open(self, path, *answers):
        with self.answering(path, *answers):
            self.press("Ctrl+O")
        self.draw()
