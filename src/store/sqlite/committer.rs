//! Shares commits. Syncing the log is the dearest part of a write, and one sync serves all the
//! transactions that were waiting. None of them is answered before it.

use crate::store::StoreError;
use crate::store::connections::{Connections, patience};
use crate::store::transaction::Transaction;
use sqlx::sqlite::SqliteRow;
use sqlx::{Pool, Sqlite, query};
use tokio::sync::{mpsc, oneshot};

/// So that the first of a group is not kept waiting for ever.
const LARGEST_GROUP: usize = 64;

struct Request {
    transaction: Transaction,
    reply: oneshot::Sender<Result<Vec<SqliteRow>, StoreError>>,
}

pub(in crate::store) struct Committer(mpsc::UnboundedSender<Request>);

impl Committer {
    /// Its task ends when it is dropped.
    pub(super) fn start(writer: Pool<Sqlite>) -> Self {
        let (sender, requests) = mpsc::unbounded_channel();
        tokio::spawn(serve(Connections::new(writer), requests));
        Self(sender)
    }

    pub async fn commit(&self, transaction: Transaction) -> Result<Vec<SqliteRow>, StoreError> {
        let (limit, (reply, outcome)) = (patience(transaction.size()), oneshot::channel());
        let _ = self.0.send(Request { transaction, reply });
        match tokio::time::timeout(limit, outcome).await {
            Ok(Ok(outcome)) => outcome,
            _ => Err(StoreError::Silent),
        }
    }
}

async fn serve(writer: Connections<Sqlite>, mut requests: mpsc::UnboundedReceiver<Request>) {
    while let Some(first) = requests.recv().await {
        let mut group = vec![first];
        match commit(&writer, &mut group, || requests.try_recv().ok()).await {
            // The fault may be one transaction's own, so each gets a commit to itself.
            Err(_) if group.len() > 1 => {
                for request in group {
                    let mut alone = vec![request];
                    let outcome = commit(&writer, &mut alone, || None).await;
                    answer(alone, outcome);
                }
            }
            outcome => answer(group, outcome),
        }
    }
}

/// Commits the group, which those that arrive meanwhile join. Gives the rows of each member.
async fn commit(
    writer: &Connections<Sqlite>,
    group: &mut Vec<Request>,
    mut arrival: impl FnMut() -> Option<Request>,
) -> Result<Vec<Vec<SqliteRow>>, StoreError> {
    if group.iter().all(|request| request.reply.is_closed()) {
        return Ok(Vec::new());
    }
    let mut loan = writer.lend(0).await?;
    let (db, mut rows) = (loan.connection(), Vec::new());
    query(super::DIALECT.begin).execute(&mut *db).await?;
    while let Some(Request { transaction, .. }) = group.get(rows.len()) {
        let script = transaction.query(&transaction.statements.join(";"))?;
        rows.push(script.fetch_all(&mut *db).await?);
        if group.len() < LARGEST_GROUP {
            group.extend(arrival());
        }
    }
    query("COMMIT").execute(db).await?;
    loan.give_back();
    Ok(rows)
}

fn answer(mut group: Vec<Request>, outcome: Result<Vec<Vec<SqliteRow>>, StoreError>) {
    match outcome {
        Ok(rows) => {
            for (request, rows) in group.into_iter().zip(rows) {
                let _ = request.reply.send(Ok(rows));
            }
        }
        Err(error) => drop(group.pop().map(|only| only.reply.send(Err(error)))),
    }
}
