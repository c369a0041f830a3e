;;; eglot-test.el --- The Emacs set-up of docs/editors.md, tried  -*- lexical-binding: t -*-

(require 'ert)
(require 'eglot)

(defconst bnf-test-folder (file-name-directory load-file-name))

;; The manual's own text is what runs, so it cannot drift.
(with-temp-buffer
  (insert-file-contents (expand-file-name "../../../docs/editors.md" bnf-test-folder))
  (re-search-forward "^```elisp\n")
  (eval-region (point) (progn (re-search-forward "^```") (match-beginning 0))))

(defun bnf-test-wait (condition)
  "Wait until CONDITION gives a value, and return it."
  (let ((deadline (+ (float-time) 60)) value)
    (while (and (not (setq value (funcall condition))) (< (float-time) deadline))
      (accept-process-output nil 0.05))
    (should value)))

(defun bnf-test-with-grammar (name body)
  "Call BODY in a copy of the grammar NAME, once it has a diagnostic."
  (let ((file (expand-file-name name (make-temp-file "bnf" t))))
    (copy-file (expand-file-name (concat "../grammars/" name) bnf-test-folder) file)
    (with-current-buffer (find-file file)
      ;; In batch mode there is no command loop to start these two.
      (run-hooks 'post-command-hook)
      (bnf-test-wait #'eglot-current-server)
      (flymake-start)
      (bnf-test-wait #'flymake-diagnostics)
      (funcall body))))

(ert-deftest bnf-diagnostics-and-hover ()
  (bnf-test-with-grammar
   "sums.bnf"
   (lambda ()
     (should (string-match-p "left-recursive" (flymake-diagnostic-text (car (flymake-diagnostics)))))
     (let (hover)
       (eglot-hover-eldoc-function (lambda (text &rest _) (setq hover text)))
       (should (string-match-p "Follow.*\\+" (bnf-test-wait (lambda () hover))))))))

(ert-deftest bnf-quick-fix ()
  (bnf-test-with-grammar
   "sums.bnf"
   (lambda ()
     (let ((eglot-confirm-server-initiated-edits nil)
           ;; Otherwise Eglot takes it for a click, and opens a menu.
           (last-nonmenu-event ?\r)
           (completing-read-function (lambda (_prompt _choices &optional _filter _match _text _history default _method)
                                       default)))
       (eglot-code-actions 1 2 nil t))
     (should (equal (buffer-string) "E → T E'\nE' → + T E' | ε\nT → ( E ) | id\n")))))

;;; eglot-test.el ends here
