# Every replica of the admin API reports all queues, and every fetcher all mailboxes, so these take the max.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: mailroll
spec:
  groups:
    - name: mailroll
      rules:
        - alert: MailrollServiceDown
          expr: max by (service) (up{job="mailroll"}) == 0
          for: 5m
          labels: { severity: critical }
          annotations:
            summary: No replica of {{ $labels.service }} answers.
            description: See its pods and their logs.
        - alert: MailrollQueuesUnseen
          expr: absent(mailroll_queue_depth{job="mailroll"})
          for: 5m
          labels: { severity: critical }
          annotations:
            summary: Nothing reports the queues.
            description: The admin API is down, or cannot reach Postgres. Run `mailroll doctor`.
        - alert: MailrollNoFetcher
          expr: absent(mailroll_mailboxes{job="mailroll"})
          for: 5m
          labels: { severity: critical }
          annotations:
            summary: No fetcher reports.
            description: None is running, or none can reach Postgres. Mail waits in its mailboxes.
        - alert: MailrollQueueStalled
          expr: max by (queue) (mailroll_queue_oldest_seconds{job="mailroll"}) > 900
          for: 5m
          labels: { severity: critical }
          annotations:
            summary: Work in the {{ $labels.queue }} queue has been due for over 15 minutes.
            description: Its service is down, cannot reach Redis, or needs more replicas. Run `mailroll status`.
        - alert: MailrollStepFailing
          expr: |
            sum by (step) (rate(mailroll_step_outcomes_total{job="mailroll", outcome=~"failed|parked|lost"}[10m]))
              / sum by (step) (rate(mailroll_step_outcomes_total{job="mailroll", outcome!="postponed"}[10m])) > 0.5
            and sum by (step) (increase(mailroll_step_outcomes_total{job="mailroll", outcome=~"failed|parked|lost"}[10m])) >= 5
          for: 10m
          labels: { severity: warning }
          annotations:
            summary: Most attempts of the {{ $labels.step }} step fail.
            description: Run `mailroll doctor`.
        - alert: MailrollWorkFailing
          expr: max by (queue) (mailroll_queue_failing_seconds{job="mailroll"}) > 3600
          for: 5m
          labels: { severity: warning }
          annotations:
            summary: Work in the {{ $labels.queue }} queue has been failing for over an hour.
            description: It is parked after five days. `mailroll status` has the error.
        - alert: MailrollWorkParked
          expr: max by (queue) (mailroll_queue_parked{job="mailroll"}) > 0
          for: 5m
          labels: { severity: warning }
          annotations:
            summary: Work in the {{ $labels.queue }} queue waits for an operator.
            description: Run `mailroll parked`, mend the cause, then `mailroll retry --all`.
        - alert: MailrollMailboxesLockedOut
          expr: max(mailroll_mailboxes{job="mailroll", state="locked-out"}) > 0
          for: 5m
          labels: { severity: warning }
          annotations:
            summary: A mailbox refuses its login.
            description: Run `mailroll mailboxes --state locked-out`.
        - alert: MailrollMailboxesUnread
          expr: max by (state) (mailroll_mailboxes{job="mailroll", state=~"failing|unwatched"}) > 0
          for: 30m
          labels: { severity: warning }
          annotations:
            summary: Mailboxes have been {{ $labels.state }} for 30 minutes.
            description: Run `mailroll mailboxes --state {{ $labels.state }}`.
        - alert: MailrollNoticesSlow
          expr: histogram_quantile(0.5, sum by (le) (rate(mailroll_mail_to_notice_seconds_bucket{job="mailroll"}[30m]))) > 300
          for: 15m
          labels: { severity: warning }
          annotations:
            summary: Most authors wait over 5 minutes for their review notice.
            description: See which queue is behind in `mailroll status`. MAILROLL_SENDER_LIMIT delays notices too.
